import { listSome } from "../../base/errors.ts";
import { proveImpossible } from "./impossible.ts";
import type { PartialPlan } from "./partial-plan.ts";

/** A proof can take half a second, so only so many robots are tried. */
const MOST_PROOFS = 3;

export const namesOf = ({ scenario }: PartialPlan, robots: number[]): string =>
  `${robots.length > 1 ? "robots" : "robot"} ${listSome(robots.map((robot) => scenario.robots[robot].id))}`;

/** Why robots do not arrive. */
export class Causes {
  private readonly proofs = new Map<number, string | undefined>();

  constructor(
    private readonly partial: PartialPlan,
    private readonly isLate: () => boolean,
  ) {}

  /** Whether it is certain that the robot cannot arrive beside these. Each robot is tried once. */
  isHopeless(robot: number, blockers: number[]): boolean {
    const { proofs } = this;
    if (!proofs.has(robot) && proofs.size < MOST_PROOFS)
      proofs.set(robot, proveImpossible(this.partial, robot, blockers, this.isLate));
    return proofs.get(robot) !== undefined;
  }

  /** `stuck` has the robots, each with those in its way. */
  explain(stuck: Map<number, number[]>): string | undefined {
    const open = [...stuck]
      .filter(([robot, blockers]) => !this.isHopeless(robot, blockers))
      .map(([robot]) => robot)
      .sort((a, b) => a - b);
    const proofs = [...stuck.keys()].flatMap((robot) => this.proofs.get(robot) ?? []);
    const blockers = [...new Set(open.flatMap((robot) => stuck.get(robot)?.slice(0, 2) ?? []))].filter(
      (robot) => !open.includes(robot),
    );
    const heldUp = blockers.length > 0 ? `, held up by ${namesOf(this.partial, blockers)}` : "";
    const parts = [
      proofs.length > 0 && `proved impossible: ${proofs.join("; ")}`,
      open.length > 0 &&
        `not found in time: ${namesOf(this.partial, open)} ${open.length > 1 ? "are" : "is"} stuck${heldUp}`,
    ];
    return parts.filter(Boolean).join("; ") || undefined;
  }
}
