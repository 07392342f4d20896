import { listSome } from "../../base/errors.ts";
import type { Board } from "./board.ts";
import { proveImpossible } from "./impossible.ts";

/** A proof can take half a second, so only so many robots are tried. */
const MOST_PROOFS = 3;

export const namesOf = ({ scenario }: Board, robots: number[]): string =>
  `${robots.length > 1 ? "robots" : "robot"} ${listSome(robots.map((robot) => scenario.robots[robot].id))}`;

/** Why robots do not arrive. */
export class Causes {
  private readonly proofs = new Map<number, string | undefined>();

  constructor(
    private readonly board: Board,
    private readonly isLate: () => boolean,
  ) {}

  /** Whether it is certain that the robot cannot arrive beside these. Each robot is tried once. */
  isHopeless(robot: number, rivals: number[]): boolean {
    const { proofs } = this;
    if (!proofs.has(robot) && proofs.size < MOST_PROOFS)
      proofs.set(robot, proveImpossible(this.board, robot, rivals, this.isLate));
    return proofs.get(robot) !== undefined;
  }

  /** `stuck` has the robots, each with those in its way. */
  explain(stuck: Map<number, number[]>): string | undefined {
    const open = [...stuck]
      .filter(([robot, rivals]) => !this.isHopeless(robot, rivals))
      .map(([robot]) => robot)
      .sort((a, b) => a - b);
    const proofs = [...stuck.keys()].flatMap((robot) => this.proofs.get(robot) ?? []);
    const rivals = [...new Set(open.flatMap((robot) => stuck.get(robot)?.slice(0, 2) ?? []))].filter(
      (robot) => !open.includes(robot),
    );
    const heldUp = rivals.length > 0 ? `, held up by ${namesOf(this.board, rivals)}` : "";
    const parts = [
      proofs.length > 0 && `proved impossible: ${proofs.join("; ")}`,
      open.length > 0 &&
        `not found in time: ${namesOf(this.board, open)} ${open.length > 1 ? "are" : "is"} stuck${heldUp}`,
    ];
    return parts.filter(Boolean).join("; ") || undefined;
  }
}
