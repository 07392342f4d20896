// The figures that miss their limits, by section and by the id of their row.
// They are in bold in docs/reference/benchmarks.md.
// A run's summary gives each id with its new value. The limits themselves are at the rows.
import type { SectionName } from "./sections.ts";
import type { KnownMiss } from "./verdict.ts";

/** Counts, and times on the virtual clock. The tolerance only covers the rounding of what is recorded here. */
const exact = (measured: number): KnownMiss => ({ measured, tolerance: 0.005 });
const loops = (measured: number): KnownMiss => ({ measured, tolerance: 0.1 });
const wallTime = (measured: number): KnownMiss => ({ measured, tolerance: 1 / 3 });

export const KNOWN_MISSES: Partial<Record<SectionName, Record<string, KnownMiss>>> = {
  budgets: {
    "slot search, worst": loops(4098),
    "camera, driving": loops(3161),
    "camera, longest callback": loops(201),
  },
  encoders: {
    "encoders, driving": loops(2600),
    "encoders, longest callback": loops(201),
    "both, driving": loops(3246),
    // So near its limit of 200 that some runs miss it.
    "both, longest callback": loops(196),
  },
  faults: {
    "lab, worst": exact(1.26),
    "lab, missions over the limit": exact(1),
    "the campaign's rooms, worst": exact(1.452),
    "the campaign's rooms, missions over the limit": exact(12),
  },
  flights: {
    "clutter, 25 vehicles, new process": wallTime(0.328),
    "crossing, 25 vehicles, new process": wallTime(0.357),
  },
  maps: {
    "turtlebot3-world, driven over planned": exact(1.165),
    "room-32-32-4, driven over planned": exact(1.197),
    "room-32-32-4, first motion": exact(5.47),
  },
  rooms: {
    "strewn, mean": exact(1.604),
    "strewn, worst": exact(1.796),
    "strewn, own goals, worst": exact(1.632),
    "corner to corner, mean": exact(1.684),
    "corner to corner, worst": exact(1.875),
  },
  own: {
    "first plan over the peer's, new process": wallTime(4.6),
    "first plan over the peer's, warm process": wallTime(1.1),
  },
};
