import { setTimeout } from "node:timers/promises";
import { describe, test } from "vitest";
import { planMission } from "../../../../groundstation/planning/plan-mission.ts";
import { connectBus } from "../../../../groundstation/robots/bus.ts";
import { simulate } from "../../../../groundstation/simulation/simulator/simulate.ts";
import { hasEspruino } from "../../../support/espruino.ts";
import { planExample } from "../../../support/examples.ts";
import { hasMosquitto, startMosquitto } from "../../../support/mosquitto.ts";
import { randomScenario } from "../../../support/scenarios.ts";

const ARRIVED = { failure: undefined, arrived: 4 };

describe.concurrent("over TCP", () => {
  test("four robots complete a mission on the embedded broker, losing a tenth of their messages", async ({
    expect,
  }) => {
    const faults = { loss: 0.1, delay: 0, stall: 0 };
    expect(await simulate(planExample("four"), { mode: "live", faults })).toMatchObject(ARRIVED);
  });

  test.skipIf(!hasMosquitto)("and on Mosquitto, where they leave nothing retained", async ({ expect }) => {
    const broker = await startMosquitto();
    try {
      let fleet = "";
      const onTraffic = (_id, _direction, bytes) => {
        fleet ||= /giveway\/1\/[^/]+/.exec(Buffer.from(bytes).toString("latin1"))?.[0] ?? "";
      };
      expect(await simulate(planExample("four"), { mode: "live", broker: broker.url, onTraffic })).toMatchObject(
        ARRIVED,
      );

      // The broker answers in order, so whatever it retained comes before the marker.
      const bus = await connectBus(broker.url);
      const first = await new Promise((heard) => {
        bus.subscribe([`${fleet}/a/status`, `${fleet}/a/progress`, `${fleet}/a/trajectory`, "marker"], heard);
        bus.publish("marker", Uint8Array.of(1));
      });
      await bus.close();
      expect(first).toBe("marker");
    } finally {
      await broker.close();
    }
  });

  test.skipIf(!hasMosquitto)("a hundred robots outlive Mosquitto being killed in mid-mission", async ({ expect }) => {
    let broker = await startMosquitto();
    const { url } = broker;
    const restart = async () => {
      await broker.close();
      await setTimeout(3000);
      broker = await startMosquitto(undefined, Number(new URL(url).port));
    };
    let restarting = null;
    let arrivedByThen = null;
    const onProgress = ({ arrived }, time) => {
      if (time < 1.5) return;
      arrivedByThen ??= arrived;
      restarting ??= restart();
    };
    try {
      const checked = planMission(randomScenario(1, { robots: 100, size: 6 }));
      const outcome = await simulate(checked, { mode: "live", broker: url, onProgress });
      expect(outcome).toMatchObject({ failure: undefined, arrived: 100 });
      expect(arrivedByThen).toBeLessThan(50);
    } finally {
      await restarting;
      await broker.close();
    }
  });
});

test.skipIf(!hasEspruino)("four real interpreters complete a mission through a real broker", async ({ expect }) => {
  expect(await simulate(planExample("four"), { mode: "espruino" })).toMatchObject(ARRIVED);
});
