// Costs from robots to goals, and the assignment: Turpin et al., sections 3.2 and 3.3.
import { assignBottleneck, assignLeastTotal, assignMost } from "../assignment/assign.ts";
import type { Pairing } from "../assignment/network.ts";
import { distance } from "../geometry/distance.ts";
import type { Search } from "../roadmap/search.ts";
import type { Task } from "./task.ts";

/** With the objective "total", all costs are found if that visits at most this many vertices. */
const FULL_SEARCH = 2e7;
/** A sum of plain costs ties between a robot that passes a parked one and two that move up. This favours the two. */
const CONVEXITY = 1.001;

/**
 * Each robot's goal, or -1. A trip costs its length divided by the robot's entry in `speeds`.
 *
 * A cost above the bottleneck cannot be part of the answer, so the searches stop at a horizon, which grows until it
 * lets as many robots as possible have a goal.
 */
export function chooseGoals(task: Task, search: Search, speeds: number[]): number[] {
  const robots = task.robots.length;
  const goals = task.goals.length;
  const most = mostReachable(task, search);
  let horizon = firstHorizon(task, speeds);
  let found = pairingsWithin(task, search, speeds, horizon);
  while (found.cutShort && countAssigned(assignMost(robots, goals, found.pairings)) < most) {
    horizon *= 1.6;
    found = pairingsWithin(task, search, speeds, horizon);
  }
  if (task.objective === "makespan") return assignBottleneck(robots, goals, found.pairings);
  const wider = robots * search.roadmap.points.length <= FULL_SEARCH ? Infinity : 2 * horizon;
  const { pairings } = pairingsWithin(task, search, speeds, wider);
  return assignLeastTotal(
    robots,
    goals,
    pairings.map((pairing) => ({ ...pairing, cost: pairing.cost ** CONVEXITY })),
  );
}

export const countAssigned = (goals: number[]): number => goals.filter((goal) => goal >= 0).length;

function pairingsWithin(
  { robots, goals }: Task,
  search: Search,
  speeds: number[],
  horizon: number,
): { pairings: Pairing[]; cutShort: boolean } {
  const pairings: Pairing[] = [];
  let cutShort = false;
  robots.forEach((size, robot) => {
    let left = goals.length;
    const visit = (vertex: number, length: number): boolean => {
      const goal = vertex - robots.length;
      if (goal < 0 || goal >= goals.length) return false;
      // Rounded, so that equal lengths summed in another order still tie and the next longest trip decides.
      pairings.push({ robot, goal, cost: Math.round((length / speeds[robot]) * 1e9) / 1e9 });
      return --left === 0;
    };
    if (search.spread(robot, size, horizon * speeds[robot], visit)) cutShort = true;
  });
  return { pairings, cutShort };
}

/** A little above the longest straight line that some robot must drive. */
function firstHorizon({ robots, goals }: Task, speeds: number[]): number {
  const toGoal = robots.map(() => Infinity);
  const toRobot = goals.map(() => Infinity);
  for (let robot = 0; robot < robots.length; robot++) {
    for (let goal = 0; goal < goals.length; goal++) {
      const cost = distance(robots[robot].start, goals[goal]) / speeds[robot];
      if (cost < toGoal[robot]) toGoal[robot] = cost;
      if (cost < toRobot[goal]) toRobot[goal] = cost;
    }
  }
  const needed = [...(robots.length <= goals.length ? toGoal : []), ...(goals.length <= robots.length ? toRobot : [])];
  return 1.3 * Math.max(robots[0].radius / speeds[0], ...needed);
}

/** A bound on how many robots can have a goal, from the regions that walls cut off even for the smallest of them. */
function mostReachable({ robots, goals }: Task, search: Search): number {
  const radius = Math.min(...robots.map((robot) => robot.radius));
  const margin = Math.min(...robots.map((robot) => robot.radius + robot.margin)) - radius;
  const counted = new Uint8Array(robots.length);
  let most = 0;
  for (let robot = 0; robot < robots.length; robot++) {
    if (counted[robot]) continue;
    let [starts, ends] = [0, 0];
    search.spread(robot, { radius, margin }, Infinity, (vertex) => {
      if (vertex < robots.length) {
        counted[vertex] = 1;
        starts++;
      } else if (vertex < robots.length + goals.length) ends++;
      return false;
    });
    most += Math.min(starts, ends);
  }
  return most;
}
