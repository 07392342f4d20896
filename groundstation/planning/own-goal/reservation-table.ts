// The motions planned so far. Two actions clash unless one robot could follow the other through their zone's gate, a
// headway behind. So whatever is clear here can be dispatched as it is.
import { Slack } from "../../../planner-core/slots.ts";
import { Buckets } from "../../base/geometry/buckets.ts";
import { norm } from "../../base/geometry/distance.ts";
import type { BucketedFreeSpace } from "../../model/maps/bucketed-free-space.ts";
import { TOUCH, tightRoom } from "../../model/scenario/size.ts";
import { Hexagon } from "../coordination/hexagon.ts";
import { type Action, End, type Motion } from "./motion.ts";

/** Metres that a search keeps beyond a zone, so that the rounding in messages never closes a gate on a robot at rest. */
export const SPARE = 2 * Slack.Metres;

export class ReservationTable {
  readonly motions: (Motion | undefined)[] = [];
  /** The spans that `findBusy` found, as pairs of times, in order and apart. */
  readonly busy: number[] = [];
  /** Whether robots are overlooked once they have arrived. */
  overlooksArrived = false;
  /** How many actions have been looked at, for a bound on the work. */
  work = 0;
  private readonly buckets: Buckets<Action>;
  private readonly hexagon = new Hexagon();
  private queries = 0;
  private soonest = 0.5;
  private latest = 0.5;

  constructor(private readonly floor: BucketedFreeSpace) {
    this.buckets = new Buckets(floor.low, floor.high, 5 * floor.widest);
  }

  /** In place of the robot's motion so far. */
  add(motion: Motion): void {
    this.remove(motion.robot);
    this.motions[motion.robot] = motion;
    for (const action of motion.actions)
      for (let at = this.coverOf(action); at-- > 0; ) this.buckets.found[at].push(action);
  }

  remove(robot: number): void {
    for (const action of this.motions[robot]?.actions ?? []) {
      for (let at = this.coverOf(action); at-- > 0; ) {
        const list = this.buckets.found[at];
        list[list.indexOf(action)] = list[list.length - 1];
        list.pop();
      }
    }
    this.motions[robot] = undefined;
  }

  /** When an action that takes `duration` may not begin, as far as that is from `from` to `to`. Tells how many numbers of `busy` that fills. */
  findBusy(action: Action, duration: number, from: number, to: number): number {
    const { buckets, busy } = this;
    const mark = ++this.queries;
    const after = from - action.agent.headway;
    const before = to + duration;
    let count = 0;
    for (let at = this.coverOf(action, 0); at-- > 0; ) {
      const list = buckets.found[at];
      this.work += list.length + 1;
      for (let index = 0; index < list.length; index++) {
        const other = list[index];
        if (other.mark === mark || other.until < after || other.from - other.agent.headway > before) continue;
        other.mark = mark;
        if (!this.findClash(action, duration, other) || this.latest <= from || this.soonest >= to) continue;
        let slot = count;
        for (; slot > 0 && busy[slot - 2] > this.soonest; slot -= 2) {
          busy[slot] = busy[slot - 2];
          busy[slot + 1] = busy[slot - 1];
        }
        busy[slot] = this.soonest;
        busy[slot + 1] = this.latest;
        count += 2;
      }
    }
    let kept = 0;
    for (let at = 0; at < count; at += 2) {
      if (kept > 0 && busy[at] <= busy[kept - 1]) busy[kept - 1] = Math.max(busy[kept - 1], busy[at + 1]);
      else {
        busy[kept++] = busy[at];
        busy[kept++] = busy[at + 1];
      }
    }
    return kept;
  }

  /** The robots that a motion clashes with, the first that it meets first. */
  blockersOf(motion: Motion): number[] {
    const clashes: [number, number][] = [];
    for (const action of motion.actions) {
      const isMove = action.length > 0;
      this.forEachNear(action, (other) => {
        if (!this.findClash(action, isMove ? action.until - action.from : 0, other)) return;
        if (action.from < this.latest && (isMove ? action.from : action.until) > this.soonest)
          clashes.push([Math.max(action.from, other.from), other.robot]);
      });
    }
    return [...new Set(clashes.sort((a, b) => a[0] - b[0] || a[1] - b[1]).map(([, robot]) => robot))];
  }

  /** Visits at least the other robots' actions that come within reach of one, at whatever time. */
  forEachNear(action: Action, visit: (other: Action) => void): void {
    const mark = ++this.queries;
    for (let at = this.coverOf(action, 0); at-- > 0; ) {
      for (const other of this.buckets.found[at]) {
        if (other.mark === mark || other.robot === action.robot) continue;
        other.mark = mark;
        visit(other);
      }
    }
  }

  /** If the actions meet, finds the last time to begin and go first, and the first time to begin and go second. */
  private findClash(action: Action, duration: number, other: Action): boolean {
    const { hexagon } = this;
    if (this.overlooksArrived && other.until === Infinity && other.from > -Infinity) return false;
    if (!hexagon.fit(action, other, reachBetween(action, other, SPARE))) return false;
    const { exit, theirEnter, theirGap } = hexagon;
    const own = 1 / action.agent.speed;
    const theirs = 1 / other.agent.speed;
    const lead = Math.max((theirEnter + theirGap) * own - theirEnter * theirs, exit * own - (exit - theirGap) * theirs);
    this.latest = other.until + followTime(hexagon, action, other) + action.agent.headway;
    this.soonest = other.from - (duration - action.length * own) - lead - other.agent.headway;
    return true;
  }

  private coverOf({ x, y, ux, uy, length, agent }: Action, reach = agent.radius + this.floor.widest + SPARE): number {
    return this.buckets.cover(x, y, x + ux * length, y + uy * length, reach);
  }
}

/** The seconds from the end of the other action, at the least, to the start of one that follows it through their zone. */
export function followTime({ enter, gap, theirExit }: Hexagon, action: Action, other: Action): number {
  const own = 1 / action.agent.speed;
  const theirs = 1 / other.agent.speed;
  return (
    Math.max((enter + gap) * theirs - enter * own, theirExit * theirs - (theirExit - gap) * own) - other.length * theirs
  );
}

/** Of two moves that do not clash: whether the one goes first through their zone. */
export const isFirstIn = ({ enter, gap }: Pick<Hexagon, "enter" | "gap">, move: Action, other: Action): boolean =>
  move.from + enter / move.agent.speed < other.from + (enter + gap) / other.agent.speed;

/** How far two actions keep apart: by their margins and `spare`, or less where both robots start, or both end, closer than that, and one of them stands. */
export function reachBetween(one: Action, other: Action, spare: number): number {
  const full = one.radius + other.radius;
  const ends = one.ends & other.ends;
  if (ends === 0 || (one.length > 0 && other.length > 0)) return full + spare;
  const apart = Math.min(
    ends & End.Start ? apartAt(one, other, 0) : Infinity,
    ends & End.Goal ? apartAt(one, other, 1) : Infinity,
  );
  if (apart > full + SPARE) return full + spare;
  const contact = one.agent.robot.radius + other.agent.robot.radius;
  return Math.max(contact, Math.min(full, tightRoom(contact, apart)) + spare - SPARE) - 2 * TOUCH;
}

const apartAt = (one: Action, other: Action, share: number): number =>
  norm(
    one.x - other.x + share * (one.ux * one.length - other.ux * other.length),
    one.y - other.y + share * (one.uy * one.length - other.uy * other.length),
  );
