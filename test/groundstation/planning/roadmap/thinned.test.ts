import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../../../groundstation/base/random.ts";
import { FreeSpace } from "../../../../groundstation/model/maps/free-space.ts";
import { buildRoadmap } from "../../../../groundstation/planning/roadmap/floor-roadmap.ts";
import { sampleLattice } from "../../../../groundstation/planning/roadmap/lattice.ts";
import { Search } from "../../../../groundstation/planning/roadmap/search.ts";
import { sampleThinned } from "../../../../groundstation/planning/roadmap/thinned.ts";
import { scatter } from "../../../support/scenarios.ts";

const SIZE = { radius: 0.06, margin: 0.02 };
const [SIDE, ROOM] = [240, 20];

/** Rooms with doors of 10 to 30 cm, of which the least are too narrow, and with specks on the floor. */
function offices(random, yaw) {
  const blocked = Uint8Array.from({ length: SIDE * SIDE }, () => random.next() < 0.01);
  for (let wall = ROOM; wall < SIDE; wall += ROOM) {
    for (let from = 0; from < SIDE; from += ROOM) {
      for (const cellAt of [(at) => wall * SIDE + at, (at) => at * SIDE + wall]) {
        const [door, width] = [from + random.between(1, ROOM - 4), random.between(0.5, 3)];
        for (let at = from; at < from + ROOM; at++) blocked[cellAt(at)] = at < door || at >= door + width;
      }
    }
  }
  return new FreeSpace({ kind: "grid", columns: SIDE, rows: SIDE, cell: 0.1, origin: [1, -2], yaw, blocked });
}

test("a thinned lattice leads wherever the fine one does, and nearly as directly", () => {
  fc.assert(
    fc.property(fc.nat(1e6), fc.constantFrom(0, 0.4), (seed, yaw) => {
      const random = new Random(seed);
      const space = offices(random, yaw);
      const request = { space, terminals: scatter(space, random, 60, [-10, -5, 30, 30], 0.09, 0.5), sizes: [SIZE] };
      const [thinned, fine] = [sampleThinned(request), sampleLattice(request, true)];
      const [lengths, least] = [thinned, fine].map((sampling) => {
        const found = new Array(60).fill(Infinity);
        new Search(buildRoadmap(request, sampling, false)).spread(0, SIZE, (vertex, length) => {
          if (vertex < 60) found[vertex] = length;
          return false;
        });
        return found;
      });
      expect(thinned.points.length).toBeLessThan(fine.points.length / 4);
      expect(lengths.filter((length, at) => length > 1.15 * least[at] + 0.3)).toEqual([]);
    }),
    { numRuns: 3 },
  );
});
