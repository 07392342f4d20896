// A client of a station, on a thread of its own. It takes its steps in turn, sets `done`, and posts their results.
import { once } from "node:events";
import { request } from "node:http";
import { json } from "node:stream/consumers";
import { parentPort, workerData } from "node:worker_threads";
import { connectAsync } from "mqtt";

const { broker, url, token, steps, done } = workerData;
const client = await connectAsync(broker);
const unread = [];
client.on("message", (topic, payload) => unread.push({ topic, payload: new Uint8Array(payload) }));

function send(line) {
  const [method, path] = line.split(" ");
  return request(url + path, { method, headers: { Authorization: `Bearer ${token}` }, agent: false })
    .on("error", () => {})
    .end();
}

async function take(step) {
  if (step.subscribe) await client.subscribeAsync(step.subscribe);
  if (step.publish) await client.publishAsync(step.publish, Buffer.from(step.payload), { qos: 2 });
  if (step.send) await once(send(step.send), "finish");
  if (step.call) return json((await once(send(step.call), "response"))[0]);
  while (step.hear) {
    const at = unread.findIndex(({ topic }) => topic === step.hear);
    if (at >= 0) return unread.splice(at, 1)[0].payload;
    await once(client, "message");
  }
}

const results = [];
for (const step of steps) results.push(await take(step));
parentPort.postMessage(results);
Atomics.store(done, 0, 1);
Atomics.notify(done, 0);
