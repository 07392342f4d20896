import { MAX_PACKET_BYTES } from "../planner-core/messages.ts";
import { Packet } from "./mqtt-packets.ts";

export type Listener = (payload: string, topic: string) => void;

export interface ReaderEvents {
  /** Any packet but a PUBLISH: its first and its last byte. A CONNACK's last byte is its return code. */
  control(type: number, lastByte: number): void;
  /** The stream is not MQTT, or comes faster than it can be read. */
  broken(): void;
}

/**
 * Cuts a byte stream into packets, however it is split, and gives each PUBLISH to its topic's listener. It takes one
 * packet for each turn of the event loop, so that a burst cannot hold up the control tick. A packet over the limit is
 * skipped without being stored.
 */
export function createReader(
  listeners: { [topic: string]: Listener | undefined },
  events: ReaderEvents,
): (chunk: string) => void {
  let pending = "";
  let skip = 0;
  const bufferOf = E.toArrayBuffer;
  const Bytes = Uint8Array;

  const keep = (rest: string): void => {
    pending = rest;
    if (rest) setTimeout(() => read(""), 0);
  };

  const abandon = (): void => {
    pending = "";
    skip = Infinity;
    events.broken();
  };

  const discard = (text: string, count: number): void => {
    skip = count > text.length ? count - text.length : 0;
    keep(skip ? "" : text.substr(count));
  };

  const readAny = (text: string, bytes: Uint8Array, size: number): void => {
    let body = 1;
    let length = 0;
    pending = text;
    if (size > 2 * MAX_PACKET_BYTES) {
      abandon();
      return;
    }
    for (let more = true; more; body++) {
      if (body === 5) abandon();
      if (body === 5 || body >= size) return;
      length += (bytes[body] & 127) << (7 * body - 7);
      more = bytes[body] > 127;
    }
    const end = body + length;
    if (length > MAX_PACKET_BYTES) discard(text, end);
    else if (end <= size) {
      keep(text.substr(end));
      const payload = body + 2 + bytes[body] * 256 + bytes[body + 1];
      if ((bytes[0] | 1) !== Packet.RetainedPublish) events.control(bytes[0], bytes[end - 1]);
      else if (payload <= end) {
        const topic = text.substring(body + 2, payload);
        const listener = listeners[topic];
        if (listener) listener(text.substring(payload, end), topic);
      }
    }
  };

  const read = (chunk: string): void => {
    const text = pending ? pending + chunk : chunk;
    const bytes = new Bytes(bufferOf(text));
    const size = text.length;
    const end = bytes[1] + 2;
    const topicLength = bytes[3];
    // The usual case, at half the cost: a short PUBLISH that has come whole.
    if (
      end <= size &&
      end < 130 &&
      (bytes[0] | 1) === Packet.RetainedPublish &&
      topicLength < end - 3 &&
      !bytes[2] &&
      !skip
    ) {
      if (end < size) keep(text.substr(end));
      else pending = "";
      const topic = text.substr(4, topicLength);
      const listener = listeners[topic];
      if (listener) listener(text.substring(topicLength + 4, end), topic);
    } else if (skip) discard(text, skip);
    else readAny(text, bytes, size);
  };
  return read;
}
