// Finds a passing order for every zone, where no order of priority need exist. A zone is decided only when its robots
// would meet in it. If neither can then give way, the search jumps back to the last decision that is to blame.
import { Heap } from "../../base/heap.ts";
import type { Model, Option } from "./model.ts";
import { Offsets, takeForced } from "./offsets.ts";

/** The work that one search may do: for each choice, and besides. */
const [WORK_EACH, WORK_BESIDES] = [400, 1e6];

export interface Policy {
  /** Options to take before all others, as far as they go together. */
  fixed?: Map<number, Option>;
  /** Choices are decided in the order of this. */
  urgency(choice: number): number;
  /** The option to try first. It may take options to see what they do, and must take them back. */
  prefer(choice: number, offsets: Offsets): Option;
}

interface Decision {
  choice: number;
  /** The option that is left to try. */
  other: Option | undefined;
  /** The choices that have ruled out the options tried so far. */
  blamed: Set<number>;
}

export class PassingOrders {
  readonly offsets: Offsets;
  /** After a search has failed: the choices at the heart of that. */
  blamed: number[] | undefined;
  private readonly isHopeless: boolean;
  private readonly forced: number;
  /** For each node, the choices whose arcs touch it. */
  private readonly watchers: number[][];

  constructor(private readonly model: Model) {
    this.offsets = new Offsets(model);
    this.blamed = takeForced(this.offsets);
    this.isHopeless = this.blamed !== undefined;
    this.forced = this.offsets.depth;
    this.watchers = model.owner.map(() => []);
    const watch = (node: number, choice: number): void => {
      const list = this.watchers[node];
      if (list[list.length - 1] !== choice) list.push(choice);
    };
    model.choices.forEach(([first, second], choice) => {
      if (!first || !second) return;
      for (const arcs of [first, second]) {
        for (const { from, to } of arcs) {
          watch(from, choice);
          watch(to, choice);
        }
      }
    });
  }

  /** Tells whether it found a schedule. `offsets` has that until the next search. */
  search(
    { fixed = new Map(), urgency, prefer }: Policy,
    work = WORK_BESIDES + WORK_EACH * this.model.choices.length,
  ): boolean {
    const { offsets, model, forced } = this;
    if (this.isHopeless) return false;
    offsets.undo(forced);
    const limit = offsets.work + work;
    const pending = new Heap();
    const isPending = new Uint8Array(model.choices.length);
    const isMet = (choice: number): boolean =>
      offsets.taken[choice] >= 0 || offsets.holds(choice, 0) || offsets.holds(choice, 1);
    const review = (choice: number): void => {
      if (isPending[choice] || isMet(choice)) return;
      isPending[choice] = 1;
      pending.push(choice, urgency(choice));
    };
    const reviewAt = (node: number): void => this.watchers[node].forEach(review);
    for (let choice = 0; choice < model.choices.length; choice++) if (!isMet(choice)) review(choice);

    const decisions: Decision[] = [];
    const attempt = (decision: Decision, option: Option): boolean => {
      const from = offsets.trail.length;
      const blamed = offsets.take(decision.choice, option);
      for (const choice of blamed ?? []) decision.blamed.add(choice);
      if (blamed) return false;
      decisions.push(decision);
      for (let at = from; at < offsets.trail.length; at += 4) reviewAt(offsets.trail[at]);
      return true;
    };
    const attemptOther = (decision: Decision): boolean => {
      const option = decision.other;
      decision.other = undefined;
      return option !== undefined && attempt(decision, option);
    };

    for (const [choice, option] of fixed) {
      if (offsets.taken[choice] < 0) attempt({ choice, other: option ? 0 : 1, blamed: new Set() }, option);
    }
    while (pending.size > 0) {
      const choice = pending.pop();
      isPending[choice] = 0;
      if (isMet(choice)) continue;
      const option = prefer(choice, offsets);
      let decision: Decision = { choice, other: option ? 0 : 1, blamed: new Set() };
      if (attempt(decision, option)) continue;
      while (!attemptOther(decision)) {
        const { blamed } = decision;
        blamed.add(decision.choice);
        const level = decisions.findLastIndex((earlier) => blamed.has(earlier.choice));
        if (level < 0 || offsets.work > limit) {
          this.blamed = [...blamed];
          return false;
        }
        const undone = decisions.splice(level);
        offsets.undo(forced + level, reviewAt);
        for (const dropped of [decision, ...undone]) review(dropped.choice);
        [decision] = undone;
        // The choices that were never taken stay in the set, to name their robots. They cannot be jumped back to.
        for (const other of blamed) decision.blamed.add(other);
      }
    }
    return true;
  }
}
