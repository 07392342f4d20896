// A robot's motion as the own-goal planners see it: straight moves from rest to rest, and stays between them.
import { wrap } from "../../../planner-core/math.ts";
import { headway } from "../../../planner-core/slots.ts";
import { norm } from "../../base/geometry/distance.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import { plannedRadius } from "../../model/scenario/size.ts";
import type { Stretch } from "../coordination/zones.ts";
import { pauseFor } from "../routes/corners.ts";

/** Seconds. A route's corner needs some pause, to be a stop at all. */
const LEAST_PAUSE = 1e-4;

/** Which end of its route an action is at, so near that a robot parked beside it there may be passed closely. */
export const enum End {
  Start = 1,
  Goal = 2,
}

/** A robot's limits. */
export class Agent {
  readonly radius: number;
  readonly speed: number;
  readonly headway: number;
  /** The seconds that a stop and a start lose, without any pause. */
  readonly ramps: number;
  readonly isTurning: boolean;
  private readonly settle: number;

  constructor(
    readonly index: number,
    readonly robot: Robot,
  ) {
    const { maxSpeed, maxAccel, latency } = robot;
    this.radius = plannedRadius(robot);
    this.speed = maxSpeed;
    this.headway = headway(maxSpeed, maxAccel, latency);
    this.ramps = maxSpeed / maxAccel;
    this.isTurning = robot.drive === "differential";
    // A robot that need not turn stands only to be seen there, which takes no time where reports take none.
    this.settle = Math.max(LEAST_PAUSE, Math.min(pauseFor(robot, 0), this.isTurning ? Infinity : latency / 3));
  }

  /** The same robot as the paper has it, which starts, stops and turns at once. */
  ideal(): Agent {
    const { maxSpeed, maxAccel } = this.robot;
    const quick = Math.max(maxAccel, (1000 * maxSpeed ** 2) / this.radius);
    return new Agent(this.index, { ...this.robot, maxAccel: quick, latency: 0, drive: "holonomic" });
  }

  /** Seconds from rest to rest. */
  duration(length: number): number {
    const cruise = length / this.speed;
    return cruise >= this.ramps ? cruise + this.ramps : 2 * Math.sqrt(cruise * this.ramps);
  }

  /** Seconds at rest between one heading and a move by (dx, dy). */
  pause(heading: number, dx: number, dy: number, isFirst: boolean): number {
    if (!this.isTurning) return isFirst ? 0 : this.settle;
    const turn = Math.abs(wrap(Math.atan2(dy, dx) - heading));
    return isFirst && turn < 1e-7 ? 0 : pauseFor(this.robot, turn);
  }
}

/** A move, or with no length a stay. At the distance d along it, the robot is no sooner than `from + d / speed`, and at most `slack` later. */
export class Action implements Stretch {
  readonly robot: number;
  x = 0.5;
  y = 0.5;
  ux = 0.5;
  uy = 0.5;
  length = 0.5;
  s = 0.5;
  from = 0.5;
  until = 0.5;
  radius: number;
  ends = 0;
  /** The last query that met it. */
  mark = 0;

  constructor(readonly agent: Agent) {
    this.robot = agent.index;
    this.radius = agent.radius;
  }

  lay(x: number, y: number, toX: number, toY: number): this {
    this.x = x;
    this.y = y;
    this.length = norm(toX - x, toY - y);
    this.ux = this.length > 0 ? (toX - x) / this.length : 1;
    this.uy = this.length > 0 ? (toY - y) / this.length : 0;
    return this;
  }

  copy(): Action {
    return Object.assign(new Action(this.agent), this);
  }

  time(from: number, until: number): this {
    this.from = from;
    this.until = until;
    return this;
  }
}

/** A place at which a robot stands, and when it leaves. It never leaves the last. */
export interface Stop {
  x: number;
  y: number;
  leave: number;
}

export interface Motion {
  robot: number;
  /** Stays and moves in turn, from the stay at the start to the last one. */
  actions: Action[];
  arrival: number;
}

/** `hop` is the longest move that still counts as being at an end. A robot that only steps aside has no cause to end in a tight place. */
export function motionOf(agent: Agent, stops: readonly Stop[], hop: number, hasGoal: boolean): Motion {
  const actions: Action[] = [];
  const last = hasGoal || stops.length === 1 ? End.Goal : 0;
  let [s, arrival] = [0, -Infinity];
  stops.forEach(({ x, y, leave }, at) => {
    const stay = new Action(agent).lay(x, y, x, y).time(arrival, leave);
    stay.s = s;
    stay.ends = (at === 0 ? End.Start : 0) | (leave === Infinity ? last : 0);
    actions.push(stay);
    if (at + 1 === stops.length) return;
    const move = new Action(agent).lay(x, y, stops[at + 1].x, stops[at + 1].y);
    arrival = leave + agent.duration(move.length);
    move.time(leave, arrival).s = s;
    if (move.length <= hop) move.ends = (at === 0 ? End.Start : 0) | (at + 2 === stops.length ? last : 0);
    actions.push(move);
    s += move.length;
  });
  return { robot: agent.index, actions, arrival: Math.max(0, arrival) };
}

/** The actions that have a length. */
export const movesOf = ({ actions }: Motion): Action[] => actions.filter((_, at) => at % 2 === 1);

export const stopsOf = ({ actions }: Motion): Stop[] =>
  actions.filter((_, at) => at % 2 === 0).map(({ x, y, until }) => ({ x, y, leave: until }));

/** A robot that stands at its start until a time, and is then nowhere. */
export const standing = (agent: Agent, until = Infinity): Motion =>
  motionOf(agent, [{ x: agent.robot.start[0], y: agent.robot.start[1], leave: until }], 0, false);
