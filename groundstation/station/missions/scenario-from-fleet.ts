// From a request and the robots as they really stand, to a scenario.
import { LEAST_MARGIN } from "../../../planner-core/messages.ts";
import { InputError, listSome, MissionError } from "../../base/errors.ts";
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { FreeSpace } from "../../model/maps/free-space.ts";
import type { WorldMap } from "../../model/maps/map.ts";
import { hasPaths } from "../../model/scenario/fixed-paths.ts";
import { bindFormation } from "../../model/scenario/formation.ts";
import { bindGoals, mayTake } from "../../model/scenario/own-goals.ts";
import { checkPlacement } from "../../model/scenario/placement.ts";
import { fillSettings } from "../../model/scenario/robots.ts";
import type { Robot, Scenario } from "../../model/scenario/scenario.ts";
import { shapeGoals } from "../../model/scenario/shape-goals.ts";
import type { Fleet, FleetRobot, RobotLimits } from "../../robots/fleet/fleet.ts";
import type { Member, Sighting } from "../mqtt/roster.ts";
import type { Station } from "../mqtt/station.ts";
import { withBystanders } from "./bystanders.ts";
import { onPaths } from "./on-paths.ts";
import { isOutOfSight, type Readiness, readinessOf } from "./readiness.ts";
import type { MissionRequest, RequestedSettings } from "./request.ts";

/** Seconds for which a marker that has never spoken stays in the way, once the tracker has lost it. */
const MARKER_LASTS = 10;

/** As much of a fleet as a station goes by. */
export type FleetConfig = Pick<Fleet, "name" | "map" | "trackerDelay" | "defaults"> & {
  robots: Pick<FleetRobot, "id" | "limits">[];
};

export interface FleetScenario {
  scenario: Scenario;
  /** On the floor but not taking part. The map has them as obstacles. */
  bystanders: Robot[];
}

/** Those that have spoken, or whose markers the tracker has lately seen. */
export function presentMembers({ roster, options }: Station, without: string[]): Member[] {
  const isOnFloor = ({ id, status, tracked }: Member): boolean =>
    !without.includes(id) && (status !== undefined || (tracked?.at ?? -Infinity) > options.clock.now() - MARKER_LASTS);
  return [...roster.members.values()].filter(isOnFloor).sort((a, b) => (a.id < b.id ? -1 : 1));
}

/** Throws a `MissionError` unless every robot on the floor is known to stand still, and where. */
export function scenarioFromFleet(request: MissionRequest, station: Station, fleet: FleetConfig): FleetScenario {
  const map = request.map ?? fleet.map;
  if (!map) throw new InputError("mission: map: missing; give one here or in the fleet file");
  const { members } = station.roster;
  const now = station.options.clock.now();
  const present = presentMembers(station, request.without);
  const readiness = (id: string): Readiness => readinessOf(members.get(id), station);
  const listed = request.robots?.filter(({ id }) => !request.without.includes(id));

  const moving = present.filter(({ id }) => !readiness(id).isStill).map(({ id, state }) => `${id} (${state})`);
  if (moving.length > 0)
    throw new MissionError(`these robots may still be moving: ${listSome(moving)}; wait, or cancel`);
  const explain = (id: string): string => `${id} (${readiness(id).whyUnready})`;
  const unready = (listed ?? []).filter(({ id }) => readiness(id).whyUnready).map(({ id }) => explain(id));
  if (unready.length > 0) throw new MissionError(`these robots are not ready: ${listSome(unready)}`);
  const lost = present.filter((member) => isOutOfSight(member, readiness(member.id), now)).map(({ id }) => explain(id));
  if (lost.length > 0) {
    throw new MissionError(
      `nobody knows where these robots stand: ${listSome(lost)}. If they are off the floor, name them in --without`,
    );
  }

  const statedOf = (id: string): RobotLimits => fleet.robots.find((robot) => robot.id === id)?.limits ?? fleet.defaults;
  const canTakeGoal = ({ id }: Member): boolean => !readiness(id).whyUnready && statedOf(id).drive !== "car";
  const taking = listed ?? present.filter(canTakeGoal).map(({ id }) => ({ id }));
  if (taking.length === 0) throw new MissionError("no robot is ready; see giveway status");
  const describe = (own: RequestedSettings & { id: string }): Robot => {
    const { x, y, heading } = readiness(own.id).place as Sighting;
    const settings = fillSettings(stricter({ ...request.defaults, ...own }, statedOf(own.id)));
    return { ...settings, margin: Math.max(settings.margin, LEAST_MARGIN), id: own.id, start: [x, y], heading };
  };
  const robots = taking.map(describe);
  const ids = new Set(robots.map(({ id }) => id));
  const bystanders = present.filter(({ id }) => !ids.has(id)).map(({ id }) => describe({ id }));

  const { name, objective, roadmap, rounds } = request;
  if (hasPaths(request)) {
    const bound = onPaths({ ...request, robots: taking }, robots, bystanders, map);
    return { scenario: { name, map, ...bound, objective, roadmap, rounds }, bystanders };
  }
  const car = robots.find(({ drive }) => drive === "car");
  if (car) throw new InputError(`mission: robot ${car.id}: a car needs a path, and cannot take any of the goals`);
  const free = (): WorldMap => withBystanders({ map, robots }, bystanders);
  const source = { file: "mission", data: { robots: taking } };
  if (request.formation) {
    const scenario = { name, map, robots, goals: [], objective, roadmap, rounds };
    checkStands(scenario);
    const crowded = { ...scenario, map: free() };
    checkStands(crowded, bystanders);
    return { scenario: { ...crowded, ...bindFormation(request.formation, crowded.map, robots, source) }, bystanders };
  }
  const shared =
    !request.goals || Array.isArray(request.goals)
      ? (request.goals ?? [])
      : shapeGoals(request.goals, free(), robots, source);
  const scenario = { name, map, ...bindGoals(robots, listed ?? [], shared, source), objective, roadmap, rounds };
  if (scenario.goals.length === 0) throw new MissionError("no robot that takes part has a goal");
  checkStands(scenario);
  const crowded = { ...scenario, map: free() };
  checkStands(crowded, bystanders);
  const space = new FreeSpace(crowded.map);
  return {
    scenario: { ...crowded, robots: scenario.robots.map((robot) => settleOnGoal(robot, crowded, space, 0.5)) },
    bystanders,
  };
}

/** Throws if the floor has changed since the scenario was made by more than the margins cover. */
export function checkUnchanged(before: FleetScenario, after: FleetScenario): void {
  const earlier = [...before.scenario.robots, ...before.bystanders];
  const byId = new Map<string, Robot[]>(earlier.map(({ id }) => [id, []]));
  for (const robot of earlier) byId.get(robot.id)?.push(robot);
  for (const { id, start, margin } of [...after.scenario.robots, ...after.bystanders]) {
    if (byId.get(id)?.some((was) => distance(was.start, start) <= margin)) continue;
    throw new MissionError(
      `robot ${id} ${byId.has(id) ? "was moved" : "appeared"} during the planning; send the mission again`,
    );
  }
}

/** A mission may make a robot bigger or slower than the fleet file says, and never smaller or faster. */
function stricter(asked: RequestedSettings, stated: RobotLimits): RequestedSettings {
  const settings = { ...stated, ...asked, drive: stated.drive ?? asked.drive };
  for (const key of ["radius", "margin", "maxSpeed", "maxAccel", "maxTurnRate", "turningRadius", "friction"] as const) {
    const choose = key === "radius" || key === "margin" || key === "turningRadius" ? Math.max : Math.min;
    const values = [asked[key], stated[key]].filter((value) => value !== undefined);
    if (values.length > 0) settings[key] = choose(...values);
  }
  return settings;
}

function checkStands(scenario: Scenario, bystanders: Robot[] = []): void {
  const rounded = ({ start, ...robot }: Robot): Robot => ({
    ...robot,
    start: [Number(start[0].toFixed(4)), Number(start[1].toFixed(4))],
  });
  const robots = scenario.robots.map(rounded);
  try {
    checkPlacement({ ...scenario, robots }, { file: "mission", data: { robots } });
  } catch (error) {
    if (!(error instanceof InputError) || bystanders.length === 0) throw error;
    const ids = listSome(bystanders.map(({ id }) => id));
    throw new MissionError(`${error.message}. That wall is a robot that takes no part: ${ids}`);
  }
}

/** A robot that stands on a goal, but for noise, need not turn round to drive three millimetres. `within` is in margins. */
export function settleOnGoal(robot: Robot, { goals, robots }: Scenario, space: FreeSpace, within: number): Robot {
  const isRoomy = (goal: Point): boolean =>
    space.clearance(...goal, robot.radius) >= robot.radius &&
    robots.every(
      (other) => other === robot || distance(other.start, goal) > other.radius + robot.radius + other.margin,
    );
  const goal = goals.find(
    (goal) => distance(goal, robot.start) < within * robot.margin && mayTake(robot, goal) && isRoomy(goal),
  );
  return goal ? { ...robot, start: goal } : robot;
}
