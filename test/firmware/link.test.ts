import { generate, parser } from "mqtt-packet";
import { expect, onTestFinished, test } from "vitest";
import { compile } from "../../groundstation/robots/espruino/sandbox.ts";
import { Rig } from "../groundstation/robots/espruino/rig.ts";
import { buildProgram } from "./run-batch.ts";

const program = compile(await buildProgram("link"));

const ACCEPT = { cmd: "connack", returnCode: 0 };
const healthy = { connect: ACCEPT, pingreq: { cmd: "pingresp" } };

/**
 * The link on a virtual clock, maintained once a second. Its broker gives the answers listed for each kind of packet,
 * and no others.
 */
function startLink(answers, settings = {}) {
  const calls = [];
  const rig = new Rig(program, {
    storage: { settings: JSON.stringify({ port: 1883, period: 1, ...settings }) },
    connect: (_host, _port, events) => {
      const second = () => Math.floor(rig.clock.now());
      const soon = (run) => rig.clock.at(rig.clock.now() + 0.01, run);
      const call = { opened: second(), closed: undefined, packets: [], events };
      const packets = parser().on("packet", (packet) => {
        call.packets.push({ ...packet, second: second() });
        const answer = answers[packet.cmd];
        if (answer) soon(() => events.data(Buffer.isBuffer(answer) ? answer : generate(answer)));
      });
      calls.push(call);
      soon(events.open);
      return {
        write: (bytes) => packets.parse(Buffer.from(bytes)),
        close: () => Object.assign(call, { closed: second() }),
      };
    },
  });
  onTestFinished(() => expect(rig.errors).toEqual([]));
  return {
    rig,
    calls,
    spans: () => calls.map(({ opened, closed }) => [opened, closed]),
    news: () => rig.lines.filter((line) => line !== "turn"),
    sent: (call, kind) => calls[call].packets.filter(({ cmd }) => cmd === kind),
    tell: (topic, payload) => calls.at(-1).events.data(generate({ cmd: "publish", topic, payload })),
  };
}

test("stays connected to a broker that answers its pings", () => {
  const { rig, spans, sent, news } = startLink(healthy);
  rig.runUntil(60.5);
  expect(spans()).toEqual([[1, undefined]]);
  expect(news()).toEqual(["up"]);
  expect(sent(0, "connect")).toMatchObject([{ clientId: "robot", keepalive: 6, will: { topic: "will" } }]);
  expect(sent(0, "pingreq").map(({ second }) => second)).toEqual(Array.from({ length: 29 }, (_, n) => 3 + 2 * n));
});

test("hangs up on a broker that has been silent for six seconds, and calls again", () => {
  const { rig, spans, news } = startLink({ connect: ACCEPT });
  rig.runUntil(10.5);
  expect(spans()).toEqual([
    [1, 8],
    [9, undefined],
  ]);
  expect(news()).toEqual(["up", "down", "up"]);
});

test.each([
  ["never answers", undefined, [7, 8]],
  ["refuses it", { cmd: "connack", returnCode: 5 }, [1]],
  ["does not speak MQTT", Buffer.alloc(8, 0xff), [1]],
])("sends only CONNECT to a broker that %s, hangs up and calls again", (name, answer, seconds) => {
  const { rig, calls, news } = startLink({ connect: answer });
  rig.runUntil(10.5);
  expect(calls[0].packets.map(({ cmd }) => cmd)).toEqual(["connect"]);
  expect(seconds).toContain(calls[0].closed);
  expect(calls[1].opened).toBe(calls[0].closed + 1);
  expect(new Set(news())).toEqual(
    new Set(name === "refuses it" ? ["Giveway: the broker refused it, with code 5"] : []),
  );
});

test("does not connect while it may not block, and drops what is sent meanwhile", () => {
  const { rig, calls, spans, sent } = startLink(healthy, { busyFrom: 2.5, busyUntil: 30.5 });
  rig.runUntil(5.5);
  calls[0].events.close();
  rig.runUntil(33.5);
  expect(spans().map(([opened]) => opened)).toEqual([1, 31]);
  expect(sent(1, "publish").map(({ second }) => second)).toEqual([32, 33]);
});

test("notices silence even while it may not block", () => {
  const { rig, spans, news } = startLink({ connect: ACCEPT }, { busyFrom: 2.5, busyUntil: 100 });
  rig.runUntil(60);
  expect(spans()).toEqual([[1, 8]]);
  expect(news()).toEqual(["up", "down"]);
});

test("hears a topic no more once it has unsubscribed, nor asks the next broker for it", () => {
  const { rig, calls, sent, news, tell } = startLink(healthy);
  rig.runUntil(2.5);
  for (const topic of ["kept", "dropped"]) tell("orders", `subscribe ${topic}`);
  tell("dropped", "early");
  for (const ending of ["sk", "news", "ped"]) tell("orders", `drop ${ending}`);
  for (const topic of ["dropped", "news", "kept"]) tell(topic, "late");
  rig.runUntil(3.5);
  expect(news()).toEqual(["up", "got dropped early", "got kept late"]);
  expect(sent(0, "unsubscribe").flatMap((packet) => packet.unsubscriptions)).toEqual(["ask", "news", "dropped"]);

  calls[0].events.close();
  rig.runUntil(5.5);
  expect(sent(1, "subscribe").map((packet) => packet.subscriptions[0].topic)).toEqual(["orders", "kept"]);
});

test("does not join half a packet from a lost connection to the next one's", () => {
  const { rig, calls, news, tell } = startLink(healthy);
  rig.runUntil(2.2);
  calls[0].events.data(generate({ cmd: "publish", topic: "news", payload: "cut short" }).subarray(0, 10));
  calls[0].events.close();
  rig.runUntil(4.5);
  tell("news", "whole");
  rig.runUntil(5);
  expect(news()).toEqual(["up", "down", "up", "got news whole"]);
});
