import { connectAsync, type IClientPublishOptions, type MqttClient } from "mqtt";
import { expect, onTestFinished, test } from "vitest";
import { startBroker } from "../../../../groundstation/station/mqtt/broker.ts";

type Message = [topic: string, payload: string, options?: IClientPublishOptions];

/** What a subscriber to `filters` hears of messages that reach the broker in one TCP segment. */
async function hear(messages: Message[], filters = ["#"]): Promise<string[]> {
  const broker = await startBroker();
  const clients: MqttClient[] = [await connectAsync(broker.url), await connectAsync(broker.url)];
  onTestFinished(async () => {
    await Promise.all(clients.map((client) => client.endAsync(true)));
    await broker.close();
  });
  const [sender, subscriber] = clients;
  const heard: string[] = [];
  const ended = new Promise<void>((end) =>
    subscriber.on("message", (topic, payload) => (topic === "end" ? end() : heard.push(`${topic} ${payload}`))),
  );
  await subscriber.subscribeAsync([...filters, "end"]);
  sender.stream.cork();
  const sent = messages.map(([topic, payload, options]) => sender.publishAsync(topic, payload, options));
  sender.stream.uncork();
  await Promise.all(sent);
  // The broker has acknowledged this one before it gets the next.
  await sender.publishAsync("end", "", { qos: 2 });
  await ended;
  return heard;
}

const inWords = (messages: Message[]): string[] => messages.map(([topic, payload]) => `${topic} ${payload}`);

test("a retained message is delivered though an unretained one follows at once", async () => {
  const messages: Message[] = [
    ["control", "stop", { retain: true }],
    ["fix", "1"],
  ];
  expect(await hear(messages)).toEqual(inWords(messages));
});

test("a burst of retained and unretained messages keeps its order, on each topic and between them", async () => {
  const messages = Array.from({ length: 500 }, (_, at): Message => [`t${at % 2}`, `${at}`, { retain: at % 3 === 0 }]);
  expect(await hear(messages)).toEqual(inWords(messages));
});

test("no mixture of qualities of service loses one", async () => {
  const messages = Array.from(
    { length: 60 },
    (_, at): Message => ["t", `${at}`, { retain: at % 2 === 0, qos: (at % 3) as 0 | 1 | 2 }],
  );
  expect((await hear(messages)).sort()).toEqual(inWords(messages).sort());
});

test("a message that matches two of a client's filters still comes once", async () => {
  expect(await hear([["a/b", "1", { retain: true }]], ["a/+", "+/b"])).toEqual(["a/b 1"]);
});
