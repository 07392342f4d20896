// Peng and Akella's program (2), for either model: one binary for each zone, which switches its arcs on and off.
import type { Highs } from "highs";
import { arrival } from "../coordination/rehearsal.ts";
import { type Model, type Option, ORIGIN } from "../scheduling/model.ts";
import type { Offsets } from "../scheduling/offsets.ts";
import type { Problem } from "../scheduling/problem.ts";

/** Seconds by which a solution may miss a limit, for the solver's own rounding. */
const LEEWAY = 1e-3;

export type ChosenOptions = Map<number, Option>;

export interface Milp {
  problem: Problem;
  /** With the forced options taken, and no others. */
  least: Offsets;
  /** The choices that it holds. Leaving some out makes it a relaxation. */
  active: number[];
  /** Only values between these are of interest. */
  floor: number;
  cutoff: number;
  /** A solution to start from. */
  start(choice: number): Option;
  /** The relative gap at which it stops, and the seconds that it may take. */
  tolerance: number;
  seconds: number;
  onSolution(orders: ChosenOptions): void;
}

export interface MilpResult {
  /** No solution is better than this. */
  bound: number;
  /** Whether it ran to its end. */
  isComplete: boolean;
  orders?: ChosenOptions;
}

class Rows {
  readonly starts = [0];
  readonly indices: number[] = [];
  readonly values: number[] = [];
  readonly lower: number[] = [];
  readonly upper: number[] = [];

  add(lower: number, upper: number, terms: [column: number, factor: number][]): void {
    for (const [column, factor] of terms) {
      this.indices.push(column);
      this.values.push(factor);
    }
    this.starts.push(this.indices.length);
    this.lower.push(lower);
    this.upper.push(upper);
  }
}

/** The greatest offset that each robot can have in a solution within the cutoff. These stand in for the paper's one big M. */
function greatestOffsets({ problem, least, cutoff }: Milp): number[] {
  const alone = problem.free.map(arrival);
  const spare = cutoff - alone.reduce((sum, time, robot) => sum + time + least.lastOf(robot), 0);
  return alone.map(
    (time, robot) => LEEWAY + (problem.objective === "total" ? least.lastOf(robot) + spare : cutoff - time),
  );
}

/** The columns are the binaries, then the objective's value, then the offsets of the nodes that the arcs need. */
function build(program: Milp): { lower: number[]; upper: number[]; rows: Rows } {
  const { problem, least, active, floor, cutoff } = program;
  const { choices, owner, room, firstNode }: Model = least.model;
  const greatest = greatestOffsets(program);
  const highOf = (node: number): number => (node === ORIGIN ? 0 : greatest[owner[node]]);
  const lower = [...active.map(() => 0), floor];
  const upper = [...active.map(() => 1), cutoff + LEEWAY];
  const columns = new Map<number, number>();
  const columnOf = (node: number): number => {
    if (!columns.has(node)) {
      columns.set(node, lower.push(least.value[node]) - 1);
      upper.push(highOf(node));
    }
    return columns.get(node) as number;
  };

  const rows = new Rows();
  const addArcs = (choice: number, option: Option, binary?: number): void => {
    for (const { from, to, weight } of choices[choice][option] ?? []) {
      const big = highOf(from) + weight - least.value[to];
      if (big <= 0) continue;
      const terms: [number, number][] = [
        [columnOf(to), 1],
        [columnOf(from), -1],
      ];
      if (binary === undefined) rows.add(weight, Infinity, terms);
      else if (least.value[from] + weight > highOf(to)) rows.add(1 - option, 1 - option, [[binary, 1]]);
      else rows.add(option ? weight - big : weight, Infinity, [...terms, [binary, option ? -big : big]]);
    }
  };
  for (const [choice, option] of least.taken.entries()) if (option >= 0) addArcs(choice, option as Option);
  active.forEach((choice, binary) => {
    for (const option of [0, 1] as const) addArcs(choice, option, binary);
  });

  const value = active.length;
  const lasts = problem.free.map((_, robot) => columnOf(firstNode[robot + 1] - 1));
  const alone = problem.free.map(arrival);
  if (problem.objective === "total") {
    const sum = alone.reduce((total, time) => total + time, 0);
    rows.add(sum, Infinity, [[value, 1], ...lasts.map((last): [number, number] => [last, -1])]);
  } else
    for (const [robot, last] of lasts.entries())
      rows.add(alone[robot], Infinity, [
        [value, 1],
        [last, -1],
      ]);

  // The least and the greatest traversal times, from each node that is used to the next.
  const used = [...columns.keys()].sort((a, b) => a - b);
  used.forEach((node, at) => {
    const before = used[at - 1];
    if (owner[before] !== owner[node]) return;
    const most = room.slice(before + 1, node + 1).reduce((sum, each) => sum + each, 0);
    rows.add(0, most, [
      [columnOf(node), 1],
      [columnOf(before), -1],
    ]);
  });
  return { lower, upper, rows };
}

export function solveMilp(highs: Highs, program: Milp): MilpResult {
  const { active, floor, cutoff } = program;
  const { lower, upper, rows } = build(program);
  const { modelStatus, callbackType } = highs.constants;
  const size = { numCols: lower.length, numRows: rows.lower.length };
  const ordersIn = (values: ArrayLike<number>): ChosenOptions =>
    new Map(active.map((choice, at) => [choice, values[at] > 0.5 ? 1 : 0]));
  const data = {
    ...size,
    colCost: lower.map((_, column) => (column === active.length ? 1 : 0)),
    colLower: lower,
    colUpper: upper,
    rowLower: rows.lower,
    rowUpper: rows.upper,
    matrix: { ...size, format: "csr" as const, starts: rows.starts, indices: rows.indices, values: rows.values },
    integrality: lower.map((_, column) => (column < active.length ? 1 : 0)),
  };
  return highs.withModel(data, (model): MilpResult => {
    model.options.set({
      output_flag: false,
      mip_rel_gap: program.tolerance,
      time_limit: Math.min(program.seconds, 1e9),
    });
    model.setSolution({ indices: [...active.keys()], values: active.map(program.start) });
    let orders: ChosenOptions | undefined;
    model.run({
      [callbackType.mipImprovingSolution]: ({ data }) => {
        orders = ordersIn(data.mip_solution as Float64Array);
        program.onSolution(orders);
      },
    });
    const status = model.getModelStatus();
    if (status === modelStatus.infeasible) return { bound: cutoff, isComplete: true };
    const isComplete = status === modelStatus.optimal;
    const bound = Number(model.info.get("mip_dual_bound"));
    const isKnown = Number.isFinite(bound) && (isComplete || status === modelStatus.timeLimit);
    return {
      bound: isKnown ? Math.min(bound, cutoff) : floor,
      isComplete,
      orders: isComplete ? ordersIn(model.getSolution().colValue) : orders,
    };
  });
}
