// An Espruino program around a link. It prints what happens, and obeys the messages on the topic "orders".
import { createLink, Timing } from "../../../firmware/link.ts";
import { connectPacket, publishPacket } from "../../../firmware/mqtt-packets.ts";

const settings = require("Storage").readJSON("settings", true);
const link = createLink({
  host: "127.0.0.1",
  port: settings.port,
  greeting: connectPacket({ client: "robot", willTopic: "will", will: "gone" }, Timing.KeepAlive),
  changed: () => {},
});
let wasUp = false;

const show = (payload, topic) => print("got", topic, payload);

link.subscribe("ask", (payload) => link.send(publishPacket("answer", payload)));
link.subscribe("orders", (payload) => {
  const words = payload.split(" ");
  if (words[0] === "subscribe") link.subscribe(words[1], show);
  if (words[0] === "unsubscribe") link.unsubscribe(words[1]);
  if (words[0] === "drop") link.unsubscribeEndingIn(words[1]);
  if (words[0] === "memory") print("memory", process.memory().usage);
});
// Last, so that its retained message shows that the broker has the other subscriptions too.
link.subscribe("news", show);

setInterval(() => {
  link.maintain(!(getTime() > settings.busyFrom && getTime() < settings.busyUntil));
  if (link.up !== wasUp) print(link.up ? "up" : "down");
  wasUp = link.up;
  link.send(publishPacket("beat", "alive"));
  print("turn");
}, settings.period * 1000);
