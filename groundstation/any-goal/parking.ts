import { BoxIndex } from "../geometry/box-index.ts";
import { distance, pointToSegment } from "../geometry/distance.ts";
import type { Point } from "../maps/map.ts";
import { plannedRadius, TOUCH, tightRoom } from "../roadmap/room.ts";
import { type Task, type Trip, terminalsOf } from "./task.ts";

/** Who stands on each start and goal, before or after its trip, and how much room a passing robot must leave it. */
export class Parking {
  readonly terminals: Point[];
  private readonly owners: Int32Array;
  private readonly index: BoxIndex;
  private readonly widest: number;

  constructor(
    private readonly task: Task,
    readonly trips: Trip[],
  ) {
    this.terminals = terminalsOf(task);
    this.owners = new Int32Array(this.terminals.length).fill(-1);
    this.index = BoxIndex.ofPoints(this.terminals);
    this.widest = Math.max(...task.robots.map(plannedRadius));
    trips.forEach((trip, robot) => {
      this.setTrip(robot, trip);
    });
  }

  setTrip(robot: number, trip: Trip): void {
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
  inTheWay(mover: number, a: Point, b: Point, slack = 0): number[] {
    return this.index.near(a, b, 2 * this.widest + slack).filter((terminal) => {
      const owner = this.owners[terminal];
      return owner >= 0 && owner !== mover && this.blocks(terminal, mover, a, b, slack);
    });
  }

  blocks(terminal: number, mover: number, a: Point, b: Point, slack = 0): boolean {
    const at = this.terminals[terminal];
    return pointToSegment(at[0], at[1], a[0], a[1], b[0], b[1]) < this.room(terminal, mover) + slack - TOUCH;
  }

  /** Both margins, unless the two robots start or end closer than that. */
  private room(terminal: number, mover: number): number {
    const moving = this.task.robots[mover];
    const parked = this.task.robots[this.owners[terminal]];
    const { path } = this.trips[mover];
    const at = this.terminals[terminal];
    const beside = Math.min(
      this.isStart(terminal) ? distance(at, path[0]) : Infinity,
      this.isEnd(terminal) ? distance(at, path[path.length - 1]) : Infinity,
    );
    const contact = moving.radius + parked.radius;
    return Math.min(contact + moving.margin + parked.margin, tightRoom(contact, beside));
  }

  private stays(robot: number): boolean {
    return this.trips[robot].path.length === 1;
  }
}
