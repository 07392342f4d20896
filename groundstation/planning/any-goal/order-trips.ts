// Goals, paths and a priority order for interchangeable robots: Algorithm 1 of Turpin, Mohta, Michael and Kumar, 2014, up to the refinement.
import { countAssigned } from "../../base/assignment/assign.ts";
import { MissionError } from "../../base/errors.ts";
import { lengthIn, type Place } from "../../base/geometry/metric.ts";
import { orderBy } from "../coordination/precedence.ts";
import type { Roadmap } from "../roadmap/roadmap.ts";
import { Search } from "../roadmap/search.ts";
import { placeAside } from "./aside.ts";
import { type Acyclic, breakCycles } from "./break-cycles.ts";
import { chooseGoals, mostReachable } from "./choose-goals.ts";
import type { Parking } from "./parking.ts";
import { type Task, terminalsOf } from "./task.ts";

/** How many times one roadmap's goals are assigned again, and how many times spare robots may be sent out of the way. */
const MOST_REASSIGNMENTS = 6;
const MOST_ASIDES = 8;

/** Ever finer roadmaps through some terminals. Each can also be built `byTheBook`, as the paper's proof needs it. */
export type Roadmaps<P extends Place> = (terminals: P[]) => Iterable<(throughTerminals: boolean) => Roadmap<P>>;

export interface Ordered<P extends Place> {
  parking: Parking<P>;
  /** In this order the robots could go one at a time. */
  order: number[];
  /** Each robot's, as an index into the task's. */
  goals: (number | null)[];
}

/** Is told when each stage has ended. */
export type OnStage = (stage: string) => void;

interface Attempt<P extends Place> extends Acyclic<P> {
  search: Search<P>;
  assigned: number;
}

/** Takes as many robots to goals as can get there. */
export function orderTrips<P extends Place>(given: Task<P>, roadmaps: Roadmaps<P>, onStage?: OnStage): Ordered<P> {
  let task = given;
  let attempt = findTrips(task, roadmaps, onStage);
  for (let asides = 0; attempt.stuck.length > 0; asides++) {
    const { stuck, search } = attempt;
    // A spare that stands on a goal's edge must make room: it is given a goal of its own that nobody asked for.
    const { length } = task.goals;
    for (const spare of asides < MOST_ASIDES ? stuckSpares(attempt) : []) {
      const aside = placeAside(task, search, spare);
      if (aside) task = { ...task, goals: [...task.goals, aside] };
    }
    if (task.goals.length === length) {
      const names = stuck[0].map((robot) => task.robots[robot].id).join(", ");
      throw new MissionError(`no plan found: robots ${names} block each other, and no detour or trade of goals helps`);
    }
    attempt = findTrips(task, roadmaps, onStage);
  }

  const { parking, before } = attempt;
  const times = parking.trips.map((trip, robot) => lengthIn(task.metric, trip.path) / task.robots[robot].maxSpeed);
  const longestFirst = [...times.keys()].sort((a, b) => times[b] - times[a]);
  const order = orderBy(longestFirst, before);
  const goals = parking.trips.map(({ goal }) => (goal >= 0 && goal < given.goals.length ? goal : null));
  return { parking, order, goals };
}

/** One of each group that blocks itself. */
const stuckSpares = <P extends Place>({ stuck, parking }: Attempt<P>): number[] =>
  stuck.flatMap((group) => group.find((robot) => parking.trips[robot].goal < 0) ?? []);

/** Trips for the most robots, with a priority order if one is found. Finer roadmaps are tried while either is short. */
function findTrips<P extends Place>(task: Task<P>, roadmaps: Roadmaps<P>, onStage?: OnStage): Attempt<P> {
  let best: Attempt<P> | undefined;
  for (const build of roadmaps(terminalsOf(task))) {
    // First the shortest paths and each robot's own time, then the conditions under which the paper's proof holds.
    for (const throughTerminals of [false, true]) {
      const search = new Search(build(throughTerminals));
      onStage?.("roadmap");
      if (best?.stuck.length === 0 && mostReachable(task, search) <= best.assigned) break;
      const attempt = tryRoadmap(task, search, throughTerminals, onStage);
      const isOrdered = attempt.stuck.length === 0;
      const isFirstOrdered = isOrdered && best?.stuck.length !== 0;
      if (!best || attempt.assigned > best.assigned || (attempt.assigned === best.assigned && isFirstOrdered))
        best = attempt;
      if (isOrdered && attempt.assigned === Math.min(task.robots.length, task.goals.length)) return attempt;
      if (isOrdered) break;
    }
  }
  return best as Attempt<P>;
}

/** Robots that are left blocking each other are denied the goals that they had, which may bring others in to help. */
function tryRoadmap<P extends Place>(
  task: Task<P>,
  search: Search<P>,
  byLength: boolean,
  onStage?: OnStage,
): Attempt<P> {
  const denied = task.robots.map(() => new Set<number>());
  let first: Attempt<P> | undefined;
  for (let again = 0; again <= MOST_REASSIGNMENTS; again++) {
    const goals = chooseGoals(task, search, byLength, denied);
    onStage?.("assignment");
    if (first && countAssigned(goals) < first.assigned) break;
    const attempt = { ...breakCycles(task, search, goals), search, assigned: countAssigned(goals) };
    onStage?.("order");
    if (attempt.stuck.length === 0) return attempt;
    first ??= attempt;
    if (stuckSpares(attempt).length > 0) break;
    for (const robot of attempt.stuck.flat()) denied[robot].add(goals[robot]).add(attempt.parking.trips[robot].goal);
  }
  return first as Attempt<P>;
}
