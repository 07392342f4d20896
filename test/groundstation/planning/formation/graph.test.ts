import { describe, expect, test } from "vitest";
import { FreeSpace } from "../../../../groundstation/model/maps/free-space.ts";
import { weightOf } from "../../../../groundstation/planning/formation/flow.ts";
import { findPassages, traceArc } from "../../../../groundstation/planning/formation/graph.ts";
import { splitAndMerge } from "../../../../groundstation/planning/formation/sequential.ts";
import { Skeleton } from "../../../../groundstation/planning/formation/skeleton.ts";
import { box } from "../../../support/scenarios.ts";
import { exhaustiveCost, smallCase } from "../../../support/small-graphs.ts";

const polygons = (...obstacles) => ({ kind: "polygons", boundary: box(0, 0, 6, 4), obstacles });
function raster(...obstacles) {
  const space = new FreeSpace(polygons(...obstacles));
  const blocked = new Uint8Array(120 * 80).map((_, at) =>
    Number(!space.contains(((at % 120) + 0.5) * 0.05, (Math.floor(at / 120) + 0.5) * 0.05)),
  );
  return { kind: "grid", columns: 120, rows: 80, cell: 0.05, origin: [0, 0], yaw: 0, blocked };
}

describe.each([polygons, raster])("the graph of %o", (mapOf) => {
  function lines(...obstacles) {
    const skeleton = new Skeleton(new FreeSpace(mapOf(...obstacles)), 0.08);
    const passages = findPassages(skeleton, [0.5, 2], [5.5, 2]);
    const loops = passages && passages.edges.length - passages.nodes + 1;
    return passages && { loops, points: passages.edges.flatMap((_, edge) => traceArc(skeleton, passages, 2 * edge)) };
  }

  test("runs down the middle of each passage", () => {
    const { loops, points } = lines(box(2, 1, 4, 2.5));
    const heights = points.filter(([x]) => Math.abs(x - 3) < 0.5).map(([, y]) => y.toFixed(2));
    expect([loops, new Set(heights)]).toEqual([1, new Set(["0.50", "3.25"])]);
  });

  test("lacks a passage that is too narrow, and is none if all are", () => {
    expect([0.15, 0.2].map((gap) => lines(box(2, gap, 4, 2.5)).loops)).toEqual([0, 1]);
    expect(lines(box(2, 0.15, 4, 3.85))).toBeUndefined();
  });

  test("has no tails, not even one that ends in a loop", () => {
    const { loops, points } = lines(box(0, 2.5, 2.8, 2.6), box(3.2, 2.5, 6, 2.6), box(1, 3.1, 1.4, 3.5));
    expect([loops, points.some(([, y]) => y > 2.5)]).toEqual([0, false]);
  });
});

describe("split and merge", () => {
  const cases = Array.from({ length: 60 }, (_, seed) => smallCase(5000 + seed));

  test("costs no less than an exhaustive search finds, and nearly always no more", () => {
    const hits = ["sequential", "shaken"].map((effort) => {
      const ratios = cases.map(
        (one) => splitAndMerge(one.graph, one.robots, one.weight, effort).cost()[0] / exhaustiveCost(one),
      );
      expect(Math.min(...ratios)).toBeCloseTo(1, 9);
      return ratios.filter((ratio) => ratio < 1 + 1e-9).length;
    });
    expect(hits[1]).toBeGreaterThanOrEqual(59);
    expect(hits[0]).toBeLessThan(hits[1]);
  });

  test("uses no edge both ways, keeps together at k = 0, and splits more as k grows", () => {
    const arcsUsed = [0, 10, 100, 1000].map((k) =>
      cases.slice(0, 20).reduce((sum, { graph }) => {
        const { robots } = splitAndMerge(graph, 20, weightOf(k, graph, 20, 3));
        expect(robots.some((count, arc) => count > 0 && robots[arc ^ 1] > 0)).toBe(false);
        if (k === 0) expect(new Set(robots)).toEqual(new Set([0, 20]));
        return sum + robots.filter(Boolean).length;
      }, 0),
    );
    expect(arcsUsed).toEqual([...new Set(arcsUsed)].sort((a, b) => a - b));
  });

  test("the optimisation pass moves an earlier robot, as in the paper's figure 3", () => {
    const edge = (from, to, length) => ({ from, to, length, crowding: length });
    const graph = { nodes: 4, edges: [edge(0, 2, 1), edge(2, 3, 1), edge(3, 1, 1), edge(0, 3, 2.5), edge(2, 1, 2.5)] };
    expect(["sequential", "optimised"].map((effort) => splitAndMerge(graph, 2, 1, effort).cost()[0])).toEqual([
      4.5, 3.5,
    ]);
  });
});
