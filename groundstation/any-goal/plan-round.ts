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

/** How many times one roadmap's goals are assigned again, and how many spare robots may be sent out of the way. */
const MOST_REASSIGNMENTS = 6;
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
    const { stuck, search } = attempt;
    // A spare that stands on a goal's edge must make room: it is given a goal of its own that nobody asked for.
    const spare = stuckSpare(attempt);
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

const stuckSpare = ({ stuck, parking }: Attempt): number | undefined =>
  stuck.flat().find((robot) => parking.trips[robot].goal < 0);

/** Trips for the most robots, with a priority order if one is found. Finer roadmaps are tried while either is short. */
function findTrips(task: Task, kind: Scenario["roadmap"]): Attempt {
  const request = { space: task.space, terminals: terminalsOf(task), sizes: task.robots };
  let best: Attempt | undefined;
  for (const sampling of samplings(request, kind)) {
    // First the shortest paths and each robot's own time, then the conditions under which the paper's proof holds.
    for (const byTheBook of [false, true]) {
      const attempt = tryRoadmap(task, new Search(buildRoadmap(request, sampling, byTheBook)), byTheBook);
      const isOrdered = attempt.stuck.length === 0;
      const isFirstOrdered = isOrdered && best?.stuck.length !== 0;
      if (!best || attempt.assigned > best.assigned || (attempt.assigned === best.assigned && isFirstOrdered))
        best = attempt;
      if (isOrdered && attempt.assigned === Math.min(task.robots.length, task.goals.length)) return attempt;
      if (isOrdered) break;
    }
  }
  return best as Attempt;
}

/** Robots that are left blocking each other are denied the goals that they had, which may bring others in to help. */
function tryRoadmap(task: Task, search: Search, byLength: boolean): Attempt {
  const denied = task.robots.map(() => new Set<number>());
  let first: Attempt | undefined;
  for (let again = 0; again <= MOST_REASSIGNMENTS; again++) {
    const goals = chooseGoals(task, search, byLength, denied);
    if (first && countAssigned(goals) < first.assigned) break;
    const attempt = { ...untangle(task, search, goals), search, assigned: countAssigned(goals) };
    if (attempt.stuck.length === 0) return attempt;
    first ??= attempt;
    if (stuckSpare(attempt) !== undefined) break;
    for (const robot of attempt.stuck.flat()) denied[robot].add(goals[robot]).add(attempt.parking.trips[robot].goal);
  }
  return first as Attempt;
}
