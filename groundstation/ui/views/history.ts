import type { Point } from "../../base/geometry/point.ts";
import { Activity, type Frame, type RobotFrame, type Scene, type Timeline } from "./picture.ts";

/** With more columns than this, each two become one. So a mission of any length takes the same memory. */
const MOST_COLUMNS = 512;
const FIRST_STEP = 0.25;
const REPORTED_WITHIN = 0.9;
/** Where two columns are merged, the later in this list is kept. */
const WEIGHT = [Activity.Parked, Activity.Driving, Activity.Waiting, Activity.Held, Activity.Trouble];

function activityOf({ state, wait, passed }: RobotFrame): Activity {
  if (state === "arrived" || (passed === null && state !== "fault")) return Activity.Parked;
  if (state === "held") return Activity.Held;
  if (state === "planning" || state === "idle" || wait) return Activity.Waiting;
  return state === "driving" ? Activity.Driving : Activity.Trouble;
}

interface Row {
  activities: Activity[];
  /** The frame's time and the robot's distance, in the column's last frame. */
  times: number[];
  passed: (number | null)[];
}

const weightier = (one: Activity, other = Activity.Parked): Activity =>
  WEIGHT.indexOf(other) > WEIGHT.indexOf(one) ? other : one;
const lesser = (one: number | null, other: number | null = null): number | null =>
  one === null || (other !== null && other < one) ? other : one;

function halve<Value>(values: Value[], merge: (one: Value, other: Value) => Value): Value[] {
  return Array.from({ length: Math.ceil(values.length / 2) }, (_, at) =>
    merge(values[2 * at], values[Math.min(2 * at + 1, values.length - 1)]),
  );
}

/** One mission's frames, boiled down for the timeline and the charts. */
export class History {
  private from = 0;
  private zero = 0;
  private step = FIRST_STEP;
  private gaps: (number | null)[] = [];
  private readonly rows = new Map<string, Row>();

  add({ time, gap, robots, mission }: Frame): void {
    if (this.gaps.length === 0) {
      this.from = time;
      this.zero = time - (mission?.time ?? 0);
      for (const id of mission?.robots ?? []) this.rows.set(id, { activities: [], times: [], passed: [] });
    }
    while (time - this.from >= MOST_COLUMNS * this.step) this.coarsen();
    const column = Math.max(this.gaps.length - 1, Math.floor((time - this.from) / this.step));
    // A timer that runs late skips a column now and then.
    for (let at = Math.min(column, this.gaps.length); at <= column; at++) this.gaps[at] = lesser(gap, this.gaps[at]);
    for (const robot of robots) {
      const row = this.rows.get(robot.id);
      for (let at = Math.min(column, row?.times.length ?? 0); row && at <= column; at++) {
        row.activities[at] = weightier(activityOf(robot), row.activities[at]);
        row.times[at] = time;
        row.passed[at] = robot.passed;
      }
    }
  }

  timeline(): Timeline {
    const rows = [...this.rows].map(([id, { activities }]) => ({ id, activities: activities.join("") }));
    return { from: this.from, step: this.step, zero: this.zero, gaps: this.gaps, rows };
  }

  /** A robot's distance against the time of the scene's round, up to a frame's time. */
  driven(id: string, { start }: Scene, until: number): Point[] {
    const { times = [], passed = [] } = this.rows.get(id) ?? {};
    const points = times.flatMap((time, at): Point[] => {
      const s = passed[at];
      return start !== null && time >= start && time <= until && s !== null ? [[time - start, s]] : [];
    });
    // Reports come more seldom than frames. Only a distance that lasts longer than their spacing is a wait.
    let reached = 0;
    return points.filter(([time, s], at) => {
      const isNew = s !== points[at - 1]?.[1];
      if (isNew) reached = time;
      return isNew || time - reached > REPORTED_WITHIN;
    });
  }

  private coarsen(): void {
    this.step *= 2;
    this.gaps = halve(this.gaps, lesser);
    for (const row of this.rows.values()) {
      row.activities = halve(row.activities, weightier);
      row.times = halve(row.times, (_, later) => later);
      row.passed = halve(row.passed, (_, later) => later);
    }
  }
}
