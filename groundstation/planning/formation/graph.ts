// The graph of Pereyra, Araguás and Kulich, section II-A: the skeleton without its tails, from junction to junction.
// No vertex has more than three edges, as a wider junction is several triangles with one centre.
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { type Skeleton, vertexOf } from "./skeleton.ts";

export interface Edge {
  from: number;
  to: number;
  length: number;
  /** The sum, along it, of length over width, with the width counted in robots. */
  crowding: number;
}

/** The formation goes from node 0 to node 1. An arc is an edge's index doubled, plus one if it runs from `to` to `from`. */
export interface PassageGraph {
  nodes: number;
  edges: Edge[];
}

export const [START, GOAL] = [0, 1];
export const tailOf = ({ edges }: PassageGraph, arc: number): number =>
  arc & 1 ? edges[arc >> 1].to : edges[arc >> 1].from;
export const headOf = (graph: PassageGraph, arc: number): number => tailOf(graph, arc ^ 1);

export interface Passages extends PassageGraph {
  /** For each edge, the skeleton's sides that it passes. */
  sides: number[][];
}

/** Undefined if a robot does not fit through from one place to the other, or if both join at the same vertex. */
export function findPassages(skeleton: Skeleton, start: Point, goal: Point): Passages | undefined {
  const { across } = skeleton;
  const [first, last] = [skeleton.join(start), skeleton.join(goal)];
  const isKept = first !== undefined && last !== undefined && first !== last && withoutTails(skeleton, first, last);
  if (!isKept) return undefined;
  const exitsOf = (vertex: number): number[] =>
    [3 * vertex, 3 * vertex + 1, 3 * vertex + 2].filter((side) => across[side] >= 0 && isKept[vertexOf(across[side])]);

  const nodes = new Map([
    [first, START],
    [last, GOAL],
  ]);
  const passages: Passages = { nodes: 0, edges: [], sides: [] };
  const walked = new Set<number>();
  for (const [junction, from] of nodes) {
    for (const exit of exitsOf(junction)) {
      if (walked.has(exit)) continue;
      const sides = [exit];
      let entry = across[exit];
      for (let exits = exitsOf(vertexOf(entry)); exits.length === 2 && !nodes.has(vertexOf(entry)); ) {
        sides.push(exits[0] === entry ? exits[1] : exits[0]);
        entry = across[sides[sides.length - 1]];
        exits = exitsOf(vertexOf(entry));
      }
      walked.add(entry);
      const to = nodes.get(vertexOf(entry)) ?? nodes.size;
      nodes.set(vertexOf(entry), to);
      passages.edges.push({ from, to, ...measure(skeleton, sides) });
      passages.sides.push(sides);
    }
  }
  return { ...passages, nodes: nodes.size };
}

/** The sides that an arc passes, in its direction. */
export const sidesOf = ({ across }: Skeleton, { sides }: Passages, arc: number): number[] =>
  arc & 1 ? sides[arc >> 1].map((side) => across[side]).reverse() : sides[arc >> 1];

/** The line of an arc, down the middle of its passage. */
export function traceArc(skeleton: Skeleton, passages: Passages, arc: number): Point[] {
  const sides = sidesOf(skeleton, passages, arc);
  return [sides[0], ...sides.map((side) => skeleton.across[side])].map((side) => skeleton.centre(vertexOf(side)));
}

/**
 * Marks the vertices that lie on some simple path from one to the other. They are the biconnected component that an
 * edge between the two would be in, by Hopcroft and Tarjan's search.
 */
function withoutTails({ across, vertices }: Skeleton, first: number, last: number): Uint8Array | undefined {
  const depth = new Int32Array(vertices);
  /** The least depth that each vertex's subtree has an edge to. */
  const low = new Int32Array(vertices);
  const parent = new Int32Array(vertices);
  const tried = new Uint8Array(vertices);
  const found = [last];
  depth[first] = 1;
  low[last] = depth[last] = 2;
  parent[last] = -1;
  for (let vertex = last; vertex >= 0; ) {
    if (tried[vertex] === 3) {
      if (vertex !== last) low[parent[vertex]] = Math.min(low[parent[vertex]], low[vertex]);
      vertex = parent[vertex];
      continue;
    }
    const side = across[3 * vertex + tried[vertex]++];
    if (side < 0) continue;
    const next = vertexOf(side);
    if (depth[next]) low[vertex] = Math.min(low[vertex], depth[next]);
    else {
      low[next] = depth[next] = depth[vertex] + 1;
      parent[next] = vertex;
      found.push(next);
      vertex = next;
    }
  }
  if (low[last] > 1) return undefined;
  const isKept = new Uint8Array(vertices);
  isKept[first] = isKept[last] = 1;
  for (const vertex of found.slice(1))
    isKept[vertex] = low[vertex] < depth[parent[vertex]] ? isKept[parent[vertex]] : 0;
  return isKept;
}

function measure(skeleton: Skeleton, sides: number[]): Pick<Edge, "length" | "crowding"> {
  let [length, crowding] = [0, 0];
  let from = skeleton.centre(vertexOf(sides[0]));
  for (const side of sides) {
    const to = skeleton.centre(vertexOf(skeleton.across[side]));
    const middle: Point = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
    const step = distance(from, to);
    length += step;
    crowding += (step * skeleton.radius) / distance(middle, skeleton.site(skeleton.leftOf(side)));
    from = to;
  }
  return { length, crowding };
}
