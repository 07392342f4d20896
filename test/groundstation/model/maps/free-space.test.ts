import fc from "fast-check";
import { expect, test } from "vitest";
import { FreeSpace, isBlocked } from "../../../../groundstation/model/maps/free-space.ts";
import { storedGridSchema, storeMap } from "../../../../groundstation/model/maps/stored-map.ts";

const grids = fc
  .tuple(fc.integer({ min: 1, max: 7 }), fc.integer({ min: 1, max: 7 }))
  .chain(([columns, rows]) =>
    fc
      .uint8Array({ minLength: columns * rows, maxLength: columns * rows, max: 1 })
      .map((blocked) => ({ kind: "grid", columns, rows, cell: 1, origin: [0, 0], yaw: 0, blocked })),
  );

test("a grid's walls are the borders between its free and blocked cells, each once", () => {
  fc.assert(
    fc.property(grids, (map) => {
      const borders = [];
      for (let x = 0; x <= map.columns; x++) {
        for (let y = 0; y <= map.rows; y++) {
          if (isBlocked(map, x, y) !== isBlocked(map, x, y - 1)) borders.push(`${x + 0.5} ${y}`);
          if (isBlocked(map, x, y) !== isBlocked(map, x - 1, y)) borders.push(`${x} ${y + 0.5}`);
        }
      }
      const middles = new FreeSpace(map).walls.flatMap(([[x, y], [toX, toY]]) =>
        Array.from({ length: toX - x + toY - y }, (_, at) =>
          toX > x ? `${x + at + 0.5} ${y}` : `${x} ${y + at + 0.5}`,
        ),
      );
      expect(middles.sort()).toEqual(borders.sort());
    }),
  );
});

test("a grid is read back as it was stored", () => {
  fc.assert(fc.property(grids, (map) => void expect(storedGridSchema.parse(storeMap(map))).toEqual(map)));
});
