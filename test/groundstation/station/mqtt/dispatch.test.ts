import { expect, test } from "vitest";
import { MissionError } from "../../../../groundstation/base/errors.ts";
import { topicOf } from "../../../../groundstation/robots/wire.ts";
import { dispatchRound } from "../../../../groundstation/station/mqtt/dispatch.ts";
import { planLeadTime } from "../../../../groundstation/station/mqtt/lead-time.ts";
import { Order, Zone } from "../../../../planner-core/zones.ts";
import { planExample } from "../../../support/examples.ts";

test("a name is one topic level, whatever it holds", () => {
  expect(topicOf("a/#", "+ü", "status")).toBe("giveway/1/a%2F%23/%2B%C3%BC/status");
});

test("the two robots of a zone are told the same of it", () => {
  const { scenario, plan } = planExample("lab");
  const { dispatches } = dispatchRound("lab", scenario.robots, plan.rounds[0], 1);
  const views = new Map();
  for (const [id, { zones, neighbours }] of dispatches) {
    for (let at = 0; at < zones.length; at += Zone.Size) {
      const [neighbour, zone, order, ...stretches] = zones.subarray(at, at + Zone.Size);
      views.set(zone, [...(views.get(zone) ?? []), { id, other: neighbours[neighbour], order, stretches }]);
    }
  }
  const opposite = { [Order.Open]: Order.Open, [Order.Mine]: Order.Theirs, [Order.Theirs]: Order.Mine };
  expect(views.size).toBe(plan.rounds[0].zones.length);
  for (const [{ id, other, order, stretches }, second] of views.values()) {
    expect(second).toEqual({
      id: other,
      other: id,
      order: opposite[order],
      stretches: [...stretches.slice(3), ...stretches.slice(0, 3)],
    });
  }
});

test("a short chain of priorities leaves every open zone to the robots, and a long one fixes the late ones", () => {
  const stillOpen = (name) => {
    const { scenario, plan } = planExample(name);
    const open = (zones) => zones.filter((zone) => zone.order === "open").length;
    return open(planLeadTime(scenario.robots, plan.rounds[0]).zones) / open(plan.rounds[0].zones);
  };
  expect(stillOpen("four")).toBe(1);
  expect(stillOpen("convoy")).toBeGreaterThan(0.2);
  expect(stillOpen("convoy")).toBeLessThan(1);
});

test("beside a zone that a lower-priority robot is to lead through, none is left open", () => {
  const { scenario, plan } = planExample("four");
  const [round] = plan.rounds;
  round.zones[0].order = "lower";
  expect(round.zones.map((zone) => zone.order)).toContain("open");
  expect(planLeadTime(scenario.robots, round).zones.map((zone) => zone.order)).not.toContain("open");
});

test("a route whose trajectory the neighbours would skip as too long is refused", () => {
  const { scenario, plan } = planExample("four");
  const [round] = plan.rounds;
  round.legs[1].trajectory = new Array(500).fill(round.legs[1].trajectory[0]);
  expect(() => dispatchRound("lab", scenario.robots, round, 1)).toThrow(/^robot b: .* at most 8192 bytes/);
});

test("a dispatch that a robot would skip as too long is refused, naming the robot", () => {
  const { scenario, plan } = planExample("four");
  const [round] = plan.rounds;
  round.legs[1].route = new Array(300).fill(round.legs[1].route[0]);
  const attempt = () => dispatchRound("lab", scenario.robots, round, 1);
  expect(attempt).toThrow(MissionError);
  expect(attempt).toThrow(/^robot b: its 300 segments/);
});
