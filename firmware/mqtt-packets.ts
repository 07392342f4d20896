// The MQTT 3.1.1 packets that a robot needs, on binary strings. Everything travels at QoS 0.
import { MAX_PACKET_BYTES } from "../planner-core/messages.ts";

/** A packet's first byte, without the flags of a PUBLISH. */
export const enum Packet {
  Connect = 0x10,
  Connack = 0x20,
  Publish = 0x30,
  Subscribe = 0x82,
  Unsubscribe = 0xa2,
  Pingreq = 0xc0,
}

const RETAIN = 1;
/** Clean session, with a retained will. */
const CONNECT_FLAGS = 0x26;

const bytesOf = E.toString;

const field = (text: string): string => bytesOf(text.length >> 8, text.length & 255, text);

/** The body may have up to 16,383 bytes. */
const packet = (type: number, body: string): string =>
  body.length < 128
    ? bytesOf(type, body.length, body)
    : bytesOf(type, (body.length & 127) | 128, body.length >> 7, body);

export const connectPacket = (client: string, keepAlive: number, willTopic: string, will: string): string =>
  packet(
    Packet.Connect,
    field("MQTT") + bytesOf(4, CONNECT_FLAGS, 0, keepAlive) + field(client) + field(willTopic) + field(will),
  );

export const retainedPacket = (topic: string, payload: string): string =>
  packet(Packet.Publish + RETAIN, field(topic) + payload);

export const subscribePacket = (id: number, topic: string): string =>
  packet(Packet.Subscribe, bytesOf(id >> 8, id & 255, field(topic), 0));

export const unsubscribePacket = (id: number, topic: string): string =>
  packet(Packet.Unsubscribe, bytesOf(id >> 8, id & 255, field(topic)));

export const pingPacket = (): string => packet(Packet.Pingreq, "");

/** Cuts a byte stream into packets, however it is split. */
export interface PacketReader {
  add(chunk: string): void;
  /** Handles one whole packet, if there is one, and tells whether more bytes are waiting behind it. */
  next(): boolean;
}

/** A packet over the limit is skipped without being stored. `onBroken` is called when the stream is not MQTT. */
export function createReader(
  onPublish: (topic: string, payload: string) => void,
  onConnack: (accepted: boolean) => void,
  onBroken: () => void,
): PacketReader {
  const bufferOf = E.toArrayBuffer;
  let pending = "";
  let skip = 0;

  const drop = (count: number): boolean => {
    skip = count > pending.length ? count - pending.length : 0;
    pending = pending.substr(count);
    return pending !== "";
  };

  /** Where the body starts and the packet ends, for a packet of 128 bytes or more. */
  const measureLong = (bytes: Uint8Array): number[] => {
    let length = 0;
    for (let at = 1; at < 5; at++) {
      if (at >= bytes.length) return [0, Infinity];
      length += (bytes[at] & 127) << (7 * at - 7);
      if (bytes[at] < 128) return [at + 1, at + 1 + length];
    }
    pending = "";
    onBroken();
    return [0, Infinity];
  };

  return {
    add: (chunk) => {
      pending += chunk;
      if (skip) drop(skip);
    },
    next: () => {
      const text = pending;
      if (text.length < 2) return false;
      const bytes = new Uint8Array(bufferOf(text));
      let body = 2;
      let end = bytes[1] + 2;
      if (end > 129) {
        const extent = measureLong(bytes);
        body = extent[0];
        end = extent[1];
        if (body && end - body > MAX_PACKET_BYTES) return drop(end);
      }
      if (end > text.length) return false;
      pending = text.substr(end);
      // The mask passes the retain flag, and no QoS above the 0 that was asked for.
      if ((bytes[0] & 0xf6) === Packet.Publish) {
        const payload = body + 2 + bytes[body] * 256 + bytes[body + 1];
        if (payload <= end) onPublish(text.substring(body + 2, payload), text.substring(payload, end));
      } else if (bytes[0] === Packet.Connack) onConnack(end === 4 && bytes[3] === 0);
      return pending !== "";
    },
  };
}
