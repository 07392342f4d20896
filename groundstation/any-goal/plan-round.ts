// Goal assignment and planning for interchangeable robots: Algorithm 1 of Turpin, Mohta, Michael and Kumar, 2014.
import { coordinate } from "../coordination/coordinate.ts";
import { orderBy } from "../coordination/precedence.ts";
import { MissionError } from "../errors.ts";
import type { Round } from "../plan/plan.ts";
import { buildRoadmap } from "../roadmap/roadmap.ts";
import { samplings } from "../roadmap/samplings.ts";
import { Search } from "../roadmap/search.ts";
import { pathLength } from "../routes/shorten.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { chooseGoals, countAssigned } from "./choose-goals.ts";
import { refine } from "./refine.ts";
import { type Task, terminalsOf } from "./task.ts";
import { type Untangled, untangle } from "./untangle.ts";

type Solved = Exclude<Untangled, { stuck: number[] }>;

/** Takes as many robots to goals as can get there. The legs' goals are indices into the task's. */
export function planRound(task: Task, roadmap: Scenario["roadmap"]): Round {
  const { parking, before } = findTrips(task, roadmap);
  const times = parking.trips.map((trip, robot) => pathLength(trip.path) / task.robots[robot].maxSpeed);
  const longestFirst = [...times.keys()].sort((a, b) => times[b] - times[a]);
  const order = orderBy(longestFirst, before);
  const goals = parking.trips.map((trip) => (trip.goal < 0 ? null : trip.goal));
  return coordinate(task.robots, refine(task, parking, order), goals, order, task.objective);
}

/** Trips that have a priority order. Finer roadmaps are tried while that fails, or some goal seems out of reach. */
function findTrips(task: Task, kind: Scenario["roadmap"]): Solved {
  const request = { space: task.space, terminals: terminalsOf(task), sizes: task.robots };
  let best: Solved | undefined;
  let served = -1;
  let stuck: { robots: number[]; served: number } | undefined;
  for (const sampling of samplings(request, kind)) {
    // First the shortest paths and each robot's own speed, then the conditions under which the paper's proof holds.
    for (const byTheBook of [false, true]) {
      const search = new Search(buildRoadmap(request, sampling, byTheBook));
      const speeds = task.robots.map((robot) => (byTheBook ? 1 : robot.maxSpeed));
      const goals = chooseGoals(task, search, speeds);
      const assigned = countAssigned(goals);
      if (assigned <= served) break;
      const result = untangle(task, search, goals);
      if ("stuck" in result) {
        if (assigned > (stuck?.served ?? -1)) stuck = { robots: result.stuck, served: assigned };
        continue;
      }
      best = result;
      served = assigned;
      if (served === Math.min(task.robots.length, task.goals.length)) return best;
      break;
    }
  }
  if (best && served >= (stuck?.served ?? 0)) return best;
  const names = stuck?.robots.map((robot) => task.robots[robot].id).join(", ");
  throw new MissionError(`no plan found: robots ${names} block each other, and no detour or trade of goals frees them`);
}
