// Peng and Akella's improved instantaneous model, section 6.2: no stretch takes less time than in the free run, and a
// robot may stop and start at once. No schedule that keeps to the zones and headways beats its optimum.
import { timeAt } from "../../../planner-core/trajectory.ts";
import type { ZoneSide } from "../../model/plan/plan.ts";
import { choicesOf, lastUpTo, layNodes, type Model } from "./model.ts";
import type { Problem } from "./problem.ts";

/** Points that are tried between the two ends of a follower's stretch, and the seconds by which one must be tighter. */
const SAMPLES = 6;
const WORTH = 1e-3;

/** By how much the follower's offset at `s` must exceed the leader's, a gap further on. */
export function weightAt({ free, headways }: Problem, first: ZoneSide, { robot, gap }: ZoneSide, s: number): number {
  return timeAt(free[first.robot], s + gap) + headways[robot] - timeAt(free[robot], s);
}

/** The follower's distances from `from` to `to` at which the rule is applied: both ends, and the tightest in between. */
export function testPoints(problem: Problem, first: ZoneSide, second: ZoneSide, from: number, to: number): number[] {
  if (to <= from) return [from];
  const weigh = (s: number): number => weightAt(problem, first, second, s);
  const between = Array.from({ length: SAMPLES }, (_, step) => from + ((to - from) * (step + 1)) / (SAMPLES + 1));
  const tightest = between.reduce((best, s) => (weigh(s) > weigh(best) ? s : best));
  return weigh(tightest) > Math.max(weigh(from), weigh(to)) + WORTH ? [from, tightest, to] : [from, to];
}

export function instantaneousModel(problem: Problem): Model {
  const pointsOf = (first: ZoneSide, second: ZoneSide): number[] =>
    testPoints(problem, first, second, second.enter, first.exit - second.gap);
  const read = (node: (robot: number, s: number) => number): Model["choices"] =>
    choicesOf(problem, {
      follow: (first, second) =>
        pointsOf(first, second).map((s) => ({
          from: node(first.robot, s + second.gap),
          to: node(second.robot, s),
          weight: weightAt(problem, first, second, s),
        })),
      entry: ({ robot, enter }) => node(robot, enter),
      // A robot need only be a gap ahead of the obstacle, so its offset at the exit is free.
      exit: ({ robot, enter }) => node(robot, enter),
    });
  // Once to collect the points, and once more when they have their numbers.
  const found = problem.robots.map(() => new Set([0]));
  read((robot, s) => found[robot].add(s).size);
  const points = found.map((own) => [...own].sort((a, b) => a - b));
  const nodes = layNodes(points.map((own) => own.map(() => Infinity)));
  return { ...nodes, choices: read((robot, s) => nodes.firstNode[robot] + lastUpTo(points[robot], s)) };
}
