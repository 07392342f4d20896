import { expect, test } from "vitest";
import { parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import { planMission } from "../../../../groundstation/planning/plan-mission.ts";
import { resumePaths } from "../../../../groundstation/station/missions/resume-paths.ts";
import { box } from "../../../support/scenarios.ts";

const line = (x, y, toX, toY) => [
  [x, y],
  [toX, toY],
];

/** `ready` and `dead` have the places by id, and a robot with several is unseen. */
function resume(paths, { ready, dead = {}, left = {}, obstacles = [] }) {
  const robots = Object.entries(paths).map(([id, path]) => ({ id, path }));
  const scenario = parseScenario({ map: { size: [6, 6], obstacles }, robots });
  const at = (id, start) => ({ ...scenario.robots.find((robot) => robot.id === id), start });
  const snapshot = {
    robots: Object.entries(ready).map(([id, start]) => at(id, start)),
    bystanders: Object.entries(dead).flatMap(([id, places]) => places.map((start) => at(id, start))),
    absent: new Map(Object.keys(dead).map((id) => [id, "offline"])),
    seen: new Set(Object.keys(paths).filter((id) => !(dead[id]?.length > 1))),
  };
  return resumePaths({ scenario, left: Object.entries(left).map(([id, metres]) => ({ id, metres })) }, snapshot, true);
}

const driversOf = ({ scenario }) =>
  planMission(scenario).plan.rounds[0].legs.flatMap(({ route }, robot) =>
    route.length > 0 ? scenario.robots[robot].id : [],
  );

test("a dead robot on the end of its closed path has arrived only if it has been round", () => {
  const paths = {
    a: [
      [1, 1],
      [2, 1],
      [2, 2],
      [1, 2],
      [1, 1],
    ],
  };
  const heldWith = (metres) => resume(paths, { ready: {}, dead: { a: [[1, 1]] }, left: { a: metres } }).held;
  expect([heldWith(4), heldWith(0.3)]).toEqual([0, 1]);
});

test("a robot that stands where a silent one may be is left out, and the others go on", () => {
  const paths = { a: line(0.5, 1, 3, 1), b: line(1, 1, 5, 1), c: line(1, 4, 5, 4) };
  const possible = Array.from({ length: 40 }, (_, step) => [0.7 + 0.04 * step, 1]);
  const group = resume(paths, { ready: { b: [1.5, 1], c: [2, 4] }, dead: { a: possible } });
  expect([group.absent.get("b"), driversOf(group)]).toEqual(["too close to a wall or another robot", ["c"]]);
});

test("so is one that seems to touch a wall", () => {
  const paths = { a: line(1, 1, 5, 1), b: line(1, 4, 5, 4) };
  const group = resume(paths, { ready: { a: [2, 1.05], b: [2, 4] }, obstacles: [box(1, 1.1, 3, 2)] });
  expect([[...group.absent.keys()], driversOf(group)]).toEqual([["a"], ["b"]]);
});

test("a robot that is blocked is planned round where it stands, not where its path is", () => {
  const paths = { a: line(3, 0.5, 3, 3), b: line(1, 1, 5, 1) };
  const { scenario } = resume(paths, { ready: { b: [2, 1.01] }, dead: { a: [[3, 1]] } });
  expect(scenario.robots).toMatchObject([{ id: "b", start: [2, 1.01], path: undefined }]);
});

test("no robot is planned as standing on its path if another stands there", () => {
  const paths = { a: line(1, 1, 5, 1), b: line(1, 3, 5, 3), c: line(1, 4, 5, 4) };
  const group = resume(paths, { ready: { a: [2, 0.99], b: [2, 1.115], c: [2, 4] } });
  expect([[...group.absent.keys()], driversOf(group)]).toEqual([["a", "b"], ["c"]]);
});

test("a car beside the very end of its path is left out, as it could not steer back", () => {
  const scenario = parseScenario({
    map: { size: [6, 6] },
    robots: [{ id: "a", drive: "car", path: line(1, 1, 3, 1) }],
  });
  const absentAt = (start) => {
    const snapshot = { robots: [{ ...scenario.robots[0], start }], bystanders: [], absent: new Map(), seen: new Set() };
    return resumePaths({ scenario, left: [] }, snapshot, true).absent.get("a");
  };
  expect([absentAt([2, 1.019]), absentAt([2.99, 1.019])]).toEqual([undefined, "off its path"]);
});
