import fc from "fast-check";
import { generate } from "mqtt-packet";
import { expect, test } from "vitest";
import {
  connectPacket,
  PING_PACKET,
  publishHeader,
  publishPacket,
  subscribePacket,
  unsubscribePacket,
} from "../../firmware/mqtt-packets.ts";
import { anyBytes, bytesOf, pattern, textOf } from "./bytes.ts";

const theirs = (packet) => textOf(generate(packet));
const theirPublish = (topic, payload) => theirs({ cmd: "publish", topic, payload: bytesOf(payload), retain: true });

const names = fc.string({ minLength: 1, maxLength: 300, size: "max" });
const ids = fc.integer({ min: 1, max: 65535 });

test("CONNECT asks for a clean session and a retained will", () => {
  fc.assert(
    fc.property(names, fc.nat(255), names, anyBytes(300), (clientId, keepalive, topic, payload) => {
      const will = { topic, payload: bytesOf(payload), retain: true, qos: 0 };
      expect(connectPacket({ client: clientId, willTopic: topic, will: payload }, keepalive)).toBe(
        theirs({ cmd: "connect", protocolVersion: 4, clean: true, clientId, keepalive, will }),
      );
    }),
  );
});

test("CONNECT carries a login", () => {
  fc.assert(
    fc.property(names, names, (username, password) => {
      const will = { topic: "t", payload: bytesOf("w"), retain: true, qos: 0 };
      expect(connectPacket({ client: "c", willTopic: "t", will: "w", username, password }, 6)).toBe(
        theirs({
          cmd: "connect",
          protocolVersion: 4,
          clean: true,
          clientId: "c",
          keepalive: 6,
          will,
          username,
          password,
        }),
      );
    }),
  );
});

test("PUBLISH is retained, at QoS 0", () => {
  fc.assert(
    fc.property(names, anyBytes(300), (topic, payload) => {
      expect(publishPacket(topic, payload)).toBe(theirPublish(topic, payload));
      expect(publishHeader(topic, payload.length) + payload).toBe(theirPublish(topic, payload));
    }),
  );
});

test.each([3, 127, 128, 16383, 16384, 2097151])("a body of %i bytes gets the right length field", (length) => {
  const payload = pattern(256)
    .repeat(8192)
    .slice(0, length - 3);
  expect(publishPacket("a", payload) === theirPublish("a", payload)).toBe(true);
});

test("SUBSCRIBE and UNSUBSCRIBE name one topic", () => {
  fc.assert(
    fc.property(ids, names, (messageId, topic) => {
      expect(subscribePacket(messageId, topic)).toBe(
        theirs({ cmd: "subscribe", messageId, subscriptions: [{ topic, qos: 0 }] }),
      );
      expect(unsubscribePacket(messageId, topic)).toBe(
        theirs({ cmd: "unsubscribe", messageId, unsubscriptions: [topic] }),
      );
    }),
  );
});

test("PINGREQ", () => {
  expect(PING_PACKET).toBe(theirs({ cmd: "pingreq" }));
});
