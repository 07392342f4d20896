import { expect, test } from "vitest";
import { sceneUpdate } from "../../../../groundstation/ui/recording/foxglove.ts";
import { emptyScene } from "../../../../groundstation/ui/views/scene.ts";

test.each([
  [3, 4],
  [100_001, 1],
])("a map of %i obstacles is drawn with %i lines", (count, lines) => {
  const ring = [
    [0, 0],
    [1, 0],
    [0, 1],
  ];
  const scene = emptyScene("map", { kind: "polygons", boundary: ring, obstacles: new Array(count).fill(ring) });
  expect(sceneUpdate(scene, [], 0).entities.find(({ id }) => id === "walls").lines).toHaveLength(lines);
});
