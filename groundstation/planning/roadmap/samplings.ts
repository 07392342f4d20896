import { MissionError } from "../../base/errors.ts";
import type { Scenario } from "../../model/scenario/scenario.ts";
import type { RoadmapRequest } from "./floor-roadmap.ts";
import { sampleLattice } from "./lattice.ts";
import { sampleAtRandom } from "./probabilistic.ts";
import type { Sampling } from "./roadmap.ts";
import { sampleThinned } from "./thinned.ts";
import { sampleCorners } from "./visibility.ts";

/** A visibility graph's cost grows with the square of its points: how many are worth it, and how many are allowed. */
const QUICK_CORNERS = 2000;
const MOST_CORNERS = 20_000;

/** The samplings to try for a scenario's `roadmap`, cheapest first. Each is made only when it is asked for. */
export function* samplings(request: RoadmapRequest, kind: Scenario["roadmap"]): Generator<Sampling> {
  if (kind === "visibility" || (kind === "auto" && request.space.map.kind === "polygons")) {
    for (const fine of [false, true]) {
      const sampling = sampleCorners(request, fine, kind === "auto" ? QUICK_CORNERS : MOST_CORNERS);
      if (sampling) yield sampling;
      else if (kind === "visibility" && !fine) {
        throw new MissionError(`roadmap: a visibility graph would have over ${MOST_CORNERS} points here; use grid`);
      }
    }
    if (kind === "visibility") return;
  }
  const thinned = kind === "auto" && sampleThinned(request);
  if (thinned) yield thinned;
  for (const fine of [false, true]) yield (kind === "probabilistic" ? sampleAtRandom : sampleLattice)(request, fine);
}
