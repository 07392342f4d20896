// The parts of a scenario in which robots have goals of their own.
import { findThreshold } from "../../base/assignment/threshold.ts";
import type { Point } from "../../base/geometry/point.ts";
import { faultAt, type Source, show } from "../../base/input/source.ts";
import type { Robot, Scenario } from "./scenario.ts";

/** A robot as a file has it. */
export interface GoalChoices {
  goal?: Point;
  goals?: Point[];
  parked?: boolean;
}

export const hasOwnGoals = ({ robots }: { robots?: readonly GoalChoices[] }): boolean =>
  robots?.some(({ goal, goals, parked }) => goal !== undefined || goals !== undefined || parked === true) ?? false;

export const mayTake = ({ goals }: Robot, [x, y]: Point): boolean =>
  goals?.some((own) => own[0] === x && own[1] === y) ?? true;

/** For each robot, the indices of the goals that it may take. */
export function allowedGoals({ robots, goals }: Scenario): number[][] {
  const indices = new Map(goals.map((goal, index) => [String(goal), index]));
  return robots.map((robot) => (robot.goals ?? goals).flatMap((goal) => indices.get(String(goal)) ?? []));
}

/** How many goals could be filled if nothing were in anyone's way. */
export function goalsWanted(scenario: Scenario): number {
  const { robots, goals } = scenario;
  const allowed = allowedGoals(scenario);
  if (allowed.every((own) => own.length <= 1)) return new Set(allowed.flat()).size;
  const pairings = allowed.flatMap((own, robot) => own.map((goal) => ({ robot, goal, cost: 0 })));
  return findThreshold(robots.length, goals.length, pairings).matching.length;
}

/** Gives each robot its list, and adds the places that they name to the `shared` goals. `wishes` are the source's robots. */
export function bindGoals(
  robots: Robot[],
  wishes: readonly GoalChoices[],
  shared: Point[],
  source: Source,
): Pick<Scenario, "robots" | "goals"> {
  if (!hasOwnGoals({ robots: wishes })) return { robots, goals: shared };
  const owners = new Map<string, number>();
  wishes.forEach(({ goal, goals, parked }, index) => {
    const [first, second] = Object.entries({ goal, goals, parked }).filter(([, value]) => value);
    if (second) throw faultAt(source, ["robots", index, second[0]], `cannot be given together with ${first[0]}`);
    const owner = goal && owners.get(String(goal));
    if (owner !== undefined)
      throw faultAt(source, ["robots", index, "goal"], `is the goal of robot ${show(robots[owner].id)} too`);
    if (goal) owners.set(String(goal), index);
  });
  const isOpen = (goal: Point): boolean => !owners.has(String(goal));
  const open = shared.filter(isOpen);
  const bound = robots.map((robot, index): Robot => {
    const { goal, goals, parked } = wishes[index];
    if (parked || (!goal && !goals && shared.length === 0)) return { ...robot, goals: [], parked: true };
    return { ...robot, goals: goal ? [goal] : goals ? distinct(goals).filter(isOpen) : open };
  });
  return {
    robots: bound,
    goals: distinct([...shared, ...wishes.flatMap(({ goal, goals }) => (goal ? [goal] : (goals ?? [])))]),
  };
}

const distinct = (points: Point[]): Point[] => [...new Map(points.map((point) => [String(point), point])).values()];
