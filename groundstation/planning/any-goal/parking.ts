import { BoxIndex } from "../../base/geometry/box-index.ts";
import type { Place } from "../../base/geometry/metric.ts";
import { plannedRadius, TOUCH, tightRoom } from "../../model/scenario/size.ts";
import type { IsClear } from "../routes/shorten.ts";
import { type Task, type Trip, terminalsOf } from "./task.ts";

/** Who stands on each start and goal, before or after its trip, and how much room a passing robot must leave it. */
export class Parking<P extends Place> {
  readonly terminals: P[];
  private readonly owners: Int32Array;
  private readonly index: BoxIndex;
  private readonly widest: number;

  constructor(
    private readonly task: Task<P>,
    readonly trips: Trip<P>[],
  ) {
    this.terminals = terminalsOf(task);
    this.owners = new Int32Array(this.terminals.length).fill(-1);
    this.index = BoxIndex.ofPoints(this.terminals);
    this.widest = Math.max(...task.robots.map(plannedRadius));
    trips.forEach((trip, robot) => {
      this.setTrip(robot, trip);
    });
  }

  setTrip(robot: number, trip: Trip<P>): void {
    this.trips[robot] = trip;
    this.owners[robot] = robot;
    if (trip.goal >= 0) this.owners[this.trips.length + trip.goal] = robot;
  }

  /** The robot, or -1 for a goal that nobody takes. */
  owner(terminal: number): number {
    return this.owners[terminal];
  }

  /** Whether the terminal's owner stands there until it moves, and whether it does once it has. */
  isStart(terminal: number): boolean {
    return terminal < this.trips.length || this.stays(this.owners[terminal]);
  }

  isEnd(terminal: number): boolean {
    return terminal >= this.trips.length || this.stays(this.owners[terminal]);
  }

  /** The terminals that `mover` could not pass on the line from a to b while their owners stand there. */
  inTheWay(mover: number, a: P, b: P, slack = 0): number[] {
    return this.index.near(a, b, 2 * this.widest + slack).filter((terminal) => {
      const owner = this.owners[terminal];
      return owner >= 0 && owner !== mover && this.blocks(terminal, mover, a, b, slack);
    });
  }

  /** Turpin et al., section 3.6: whatever is new in a route must clear the starts of later robots and the goals of earlier ones. */
  keepsOrder(mover: number, rank: readonly number[]): IsClear<P> {
    const isOccupied = (terminal: number): boolean =>
      rank[this.owner(terminal)] > rank[mover] ? this.isStart(terminal) : this.isEnd(terminal);
    return (a, b, slack) => !this.inTheWay(mover, a, b, slack).some(isOccupied);
  }

  blocks(terminal: number, mover: number, a: P, b: P, slack = 0): boolean {
    const at = this.terminals[terminal];
    return this.task.metric.apart(at, a, b) < this.room(terminal, mover) + slack - TOUCH;
  }

  /** Both margins, unless the two robots start or end closer than that. */
  private room(terminal: number, mover: number): number {
    const moving = this.task.robots[mover];
    const parked = this.task.robots[this.owners[terminal]];
    const { path } = this.trips[mover];
    const away = (end: P): number => this.task.metric.apart(this.terminals[terminal], end, end);
    const beside = Math.min(
      this.isStart(terminal) ? away(path[0]) : Infinity,
      this.isEnd(terminal) ? away(path[path.length - 1]) : Infinity,
    );
    const contact = moving.radius + parked.radius;
    return Math.min(contact + moving.margin + parked.margin, tightRoom(contact, beside));
  }

  private stays(robot: number): boolean {
    return this.trips[robot].path.length === 1;
  }
}
