// The slot search that a robot is timed on. It has the budget's size: 8 higher-priority neighbours and 20 zones.
import type { Dispatch, Measurement } from "../../../planner-core/messages.ts";
import { headway } from "../../../planner-core/slots.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { Zone } from "../../model/plan/plan.ts";
import { fillSettings } from "../../model/scenario/robots.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import { unpackTrajectory } from "../../planning/coordination/packing.ts";
import { Rehearsal } from "../../planning/coordination/rehearsal.ts";
import { findZones } from "../../planning/coordination/zones.ts";
import { roundCorners } from "../../planning/routes/corners.ts";
import { encode } from "../../robots/wire.ts";
import { dispatchRound } from "../mqtt/dispatch.ts";
import type { Need } from "../mqtt/memory-estimate.ts";

/** The timed robot drives to and fro across the lanes: three times over the first four, and twice over the rest. */
const WINDING: Point[] = [
  [0, 0],
  [3, 0],
  [3, 0.7],
  [0, 0.7],
  [0, 1.4],
  [1.5, 1.4],
  [1.5, 2],
];
const LANES = Array.from({ length: 8 }, (_, lane): Point[] => {
  const x = 0.4 + 0.25 * lane + (lane < 4 ? 0 : 0.4);
  // The further lanes start further back, so that their robots come by when the timed one does.
  return [
    [x, -0.4 - 0.25 * lane],
    [x, lane < 4 ? 1.8 : 1.1],
  ];
});

export interface SearchProblem {
  request: Measurement;
  dispatch: Dispatch;
  /** The memory that it would take as a mission. */
  variables: number;
}

export function searchProblem(): SearchProblem {
  const paths = [...LANES, WINDING];
  const robots = paths.map((path, at): Robot => ({ ...fillSettings({}), id: `r${at}`, start: path[0] }));
  const routes = robots.map((robot, at) => roundCorners(paths[at], robot, () => true));
  const zones = findZones(routes, robots).map(([higher, lower]): Zone => ({ higher, lower, order: "open" }));
  const knots = new Rehearsal(robots, routes).run([...robots.keys()], zones, []);
  const legs = routes.map((route, at) => ({ goal: at, priority: at, route, trajectory: unpackTrajectory(knots[at]) }));
  const { dispatches, needs } = dispatchRound("", robots, { legs, zones, holds: [] }, 1);
  const { id } = robots[LANES.length];
  const dispatch = dispatches.get(id) as Dispatch;
  const theirHeadway = headway(dispatch.maxSpeed, dispatch.maxAccel, dispatch.latency);
  // A Buffer is a plain byte string in CBOR.
  const bytesOf = (message: unknown): Buffer => Buffer.from(encode(message));
  const request: Measurement = {
    what: "search",
    dispatch: bytesOf(dispatch),
    // A robot's priority is its index here.
    trajectories: Array.from(dispatch.priorities, (robot) =>
      bytesOf(Float32Array.of(dispatch.mission, theirHeadway, 0, ...knots[robot])),
    ),
  };
  return { request, dispatch, variables: (needs.get(id) as Need).peak };
}
