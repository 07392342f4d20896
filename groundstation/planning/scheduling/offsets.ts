import { type Arc, type Model, type Option, ORIGIN } from "./model.ts";

/** Seconds. A smaller rise is rounding. */
const ROUNDING = 1e-9;
/** In place of a choice, where an offset comes from the robot's own node before or after. */
const OWN = -1;

/** The least offsets under the options taken so far. Options can be taken back, the last one first. */
export class Offsets {
  readonly value: Float64Array;
  /** For each choice the option taken, or -1. */
  readonly taken: Int8Array;
  /** For each node, the node and the choice that its offset comes from. */
  readonly source: Int32Array;
  readonly cause: Int32Array;
  /** Each rise so far, as its node and what that had before: its value, source and cause. */
  readonly trail: number[] = [];
  /** How many rises there have been, for a bound on the work. */
  work = 0;
  private readonly arcsFrom: (Arc & { choice: number })[][];
  private readonly history: { choice: number; trail: number }[] = [];

  constructor(readonly model: Model) {
    const nodes = model.owner.length;
    this.value = new Float64Array(nodes);
    this.source = new Int32Array(nodes).fill(-1);
    this.cause = new Int32Array(nodes).fill(OWN);
    this.taken = new Int8Array(model.choices.length).fill(-1);
    this.arcsFrom = new Array(nodes);
  }

  /** How many options are taken. */
  get depth(): number {
    return this.history.length;
  }

  /** A robot's offset on arrival. */
  lastOf(robot: number): number {
    return this.value[this.model.firstNode[robot + 1] - 1];
  }

  holds(choice: number, option: Option): boolean {
    const { value } = this;
    return (
      this.model.choices[choice][option]?.every(
        ({ from, to, weight }) => value[to] >= value[from] + weight - ROUNDING,
      ) ?? false
    );
  }

  /** Takes an option. If the robots would then wait for each other, it takes nothing, and gives the choices to blame. */
  take(choice: number, option: Option): number[] | undefined {
    const arcs = this.model.choices[choice][option];
    if (!arcs) return [];
    this.history.push({ choice, trail: this.trail.length });
    this.taken[choice] = option;
    for (const arc of arcs) {
      this.arcsFrom[arc.from] ??= [];
      this.arcsFrom[arc.from].push({ from: arc.from, to: arc.to, weight: arc.weight, choice });
      const overrun = this.spread(arc, choice);
      if (overrun === undefined) continue;
      const blamed = this.causesOf(overrun).filter((other) => other !== choice);
      this.undo(this.depth - 1);
      return blamed;
    }
    return undefined;
  }

  /** What an option would do: for each robot that would arrive later, its offsets before and after. Undefined for a deadlock. */
  probe(choice: number, option: Option): Map<number, [number, number]> | undefined {
    const { trail, depth, value } = this;
    const { owner } = this.model;
    const from = trail.length;
    if (this.take(choice, option)) return undefined;
    const delayed = new Map<number, [number, number]>();
    for (let at = trail.length - 4; at >= from; at -= 4) {
      const node = trail[at];
      if (owner[node + 1] !== owner[node]) delayed.set(owner[node], [trail[at + 1], value[node]]);
    }
    this.undo(depth);
    return delayed;
  }

  /** Takes options back until `depth` are left. `visit` gets each node whose offset falls. */
  undo(depth: number, visit?: (node: number) => void): void {
    const { trail } = this;
    while (this.history.length > depth) {
      const { choice, trail: length } = this.history.pop() as { choice: number; trail: number };
      for (const { from } of this.model.choices[choice][this.taken[choice]] as Arc[]) {
        if (this.arcsFrom[from]?.at(-1)?.choice === choice) this.arcsFrom[from].pop();
      }
      this.taken[choice] = -1;
      for (let at = trail.length - 4; at >= length; at -= 4) {
        const node = trail[at];
        this.value[node] = trail[at + 1];
        this.source[node] = trail[at + 2];
        this.cause[node] = trail[at + 3];
        visit?.(node);
      }
      trail.length = length;
    }
  }

  /** The choices on the chain of waits that gives a node its offset, the last one first. */
  causesOf(end: number): number[] {
    const causes: number[] = [];
    const seen = new Set<number>();
    for (let node = end; node >= 0 && !seen.has(node); node = this.source[node]) {
      seen.add(node);
      if (this.cause[node] !== OWN) causes.push(this.cause[node]);
    }
    return causes;
  }

  /** Passes a new arc's effect on. If that comes round to the arc's own start, or to the origin, gives that node. */
  private spread(added: Arc, choice: number): number | undefined {
    const { value, source, cause, trail } = this;
    const { owner, room } = this.model;
    const raised: number[] = [];
    let overrun: number | undefined;
    const raise = (node: number, to: number, from: number, why: number): void => {
      if (to <= value[node] + ROUNDING || overrun !== undefined) return;
      trail.push(node, value[node], source[node], cause[node]);
      value[node] = to;
      source[node] = from;
      cause[node] = why;
      raised.push(node);
      if (node === added.from || node === ORIGIN) overrun = node;
    };
    raise(added.to, value[added.from] + added.weight, added.from, choice);
    for (const node of raised) {
      if (owner[node + 1] === owner[node]) raise(node + 1, value[node], node, OWN);
      if (room[node] < Infinity) raise(node - 1, value[node] - room[node], node, OWN);
      const arcs = this.arcsFrom[node];
      if (arcs) for (const arc of arcs) raise(arc.to, value[node] + arc.weight, node, arc.choice);
    }
    this.work += raised.length + 1;
    return overrun;
  }
}

/** Takes the options that have no rival. If they cannot all be kept, gives the choices to blame. */
export function takeForced(offsets: Offsets): number[] | undefined {
  for (const [choice, [first, second]] of offsets.model.choices.entries()) {
    const blamed = first && second ? undefined : offsets.take(choice, first ? 0 : 1);
    if (blamed) return [choice, ...blamed];
  }
  return undefined;
}
