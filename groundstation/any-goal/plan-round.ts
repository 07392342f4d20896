// Goal assignment and planning for interchangeable robots: Algorithm 1 of Turpin, Mohta, Michael and Kumar, 2014.
import { countAssigned } from "../assignment/assign.ts";
import { coordinate } from "../coordination/coordinate.ts";
import { orderBy } from "../coordination/precedence.ts";
import { MissionError } from "../errors.ts";
import type { Round } from "../plan/plan.ts";
import { buildRoadmap } from "../roadmap/roadmap.ts";
import { samplings } from "../roadmap/samplings.ts";
import { Search } from "../roadmap/search.ts";
import { pathLength } from "../routes/shorten.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { placeAside } from "./aside.ts";
import { chooseGoals } from "./choose-goals.ts";
import { refine } from "./refine.ts";
import { type Task, terminalsOf } from "./task.ts";
import { type Untangled, untangle } from "./untangle.ts";

/** How many times the round is planned again with spare robots sent out of the way. */
const MOST_ASIDES = 8;

interface Attempt extends Untangled {
  search: Search;
  assigned: number;
}

/** Takes as many robots to goals as can get there. The legs' goals are indices into the task's. */
export function planRound(given: Task, roadmap: Scenario["roadmap"]): Round {
  let task = given;
  let attempt = findTrips(task, roadmap);
  for (let asides = 0; attempt.stuck.length > 0; asides++) {
    const { stuck, parking, search } = attempt;
    // A spare that stands on a goal's edge must make room: it is given a goal of its own that nobody asked for.
    const spare = stuck.flat().find((robot) => parking.trips[robot].goal < 0);
    const aside = spare !== undefined && asides < MOST_ASIDES ? placeAside(task, search, spare) : undefined;
    if (!aside) {
      const names = stuck[0].map((robot) => task.robots[robot].id).join(", ");
      throw new MissionError(`no plan found: robots ${names} block each other, and no detour or trade of goals helps`);
    }
    task = { ...task, goals: [...task.goals, aside] };
    attempt = findTrips(task, roadmap);
  }

  const { parking, before } = attempt;
  const times = parking.trips.map((trip, robot) => pathLength(trip.path) / task.robots[robot].maxSpeed);
  const longestFirst = [...times.keys()].sort((a, b) => times[b] - times[a]);
  const order = orderBy(longestFirst, before);
  const goals = parking.trips.map(({ goal }) => (goal >= 0 && goal < given.goals.length ? goal : null));
  return coordinate(task.robots, refine(task, parking, order), goals, order, task.objective);
}

/** Trips for the most robots, with a priority order if one is found. Finer roadmaps are tried while either is short. */
function findTrips(task: Task, kind: Scenario["roadmap"]): Attempt {
  const request = { space: task.space, terminals: terminalsOf(task), sizes: task.robots };
  let best: Attempt | undefined;
  for (const sampling of samplings(request, kind)) {
    // First the shortest paths and each robot's own time, then the conditions under which the paper's proof holds.
    for (const byTheBook of [false, true]) {
      const search = new Search(buildRoadmap(request, sampling, byTheBook));
      const goals = chooseGoals(task, search, byTheBook);
      const assigned = countAssigned(goals);
      if (best && assigned < best.assigned + (best.stuck.length > 0 ? 0 : 1)) break;
      const attempt = { ...untangle(task, search, goals), search, assigned };
      const isOrdered = attempt.stuck.length === 0;
      if (!best || isOrdered || assigned > best.assigned) best = attempt;
      if (isOrdered && assigned === Math.min(task.robots.length, task.goals.length)) return attempt;
      if (isOrdered) break;
    }
  }
  return best as Attempt;
}
