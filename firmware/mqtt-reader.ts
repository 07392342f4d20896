import { MAX_PACKET_BYTES } from "../planner-core/messages.ts";
import { Packet } from "./mqtt-packets.ts";

export type Listener = (payload: string, topic: string) => void;

/** @internal */
export interface ReaderEvents {
  /** Any packet but a PUBLISH: its first and its last byte. A CONNACK's last byte is its return code. */
  control(type: number, lastByte: number): void;
  /** The stream is not MQTT, or comes faster than it can be read. */
  broken(): void;
}

/**
 * Cuts a byte stream into packets, however it is split, and gives each PUBLISH to its topic's listener. It takes one
 * packet for each turn of the event loop, so that a burst cannot hold up the control tick. A long payload is in memory
 * only once, and not at all if it is over the limit or has no listener.
 */
export function createReader(
  listeners: { [topic: string]: Listener | undefined },
  events: ReaderEvents,
): (chunk: string) => void {
  /** What has not been read yet. While bytes are `missing`, it is the payload so far. */
  let pending = "";
  let missing = 0;
  const Bytes = Uint8Array;
  const bufferOf = E.toArrayBuffer;
  /** The topic of that payload, unless it is being skipped. */
  let wanted: string | undefined;

  const keep = (rest: string): void => {
    pending = rest;
    if (rest) setTimeout(read, 0, "");
  };

  /** Takes more of a payload. */
  const gather = (chunk: string): void => {
    const count = missing;
    if (wanted) pending += chunk.substr(0, count < chunk.length ? count : chunk.length);
    if ((missing -= chunk.length) > 0) return;
    const payload = pending;
    const listener = wanted && listeners[wanted];
    missing = 0;
    keep(chunk.substr(count));
    if (listener) listener(payload, wanted as string);
  };

  const readAny = (text: string, bytes: Uint8Array, size: number): void => {
    let body = 2;
    let length = bytes[1] & 127;
    for (; bytes[body - 1] > 127 && body < 6; body++) length += (bytes[body] & 127) << (7 * body - 7);
    pending = text;
    wanted = undefined;
    if (body > 5 || size > 2 * MAX_PACKET_BYTES) {
      pending = "";
      missing = Infinity;
      events.broken();
    } else if (body <= size) {
      const end = body + length;
      let payload = body;
      if (length <= MAX_PACKET_BYTES) {
        if ((bytes[0] | 1) !== Packet.RetainedPublish) {
          if (end > size) return;
          keep(text.substr(end));
          events.control(bytes[0], bytes[end - 1]);
          return;
        }
        payload += 2 + bytes[body] * 256 + bytes[body + 1];
        if (end > size && !(payload <= size)) return;
        if (!(payload <= end)) payload = body;
        else if (!listeners[(wanted = text.substring(body + 2, payload))]) wanted = undefined;
      }
      pending = "";
      missing = end - payload;
      gather(text.substr(payload));
    }
  };

  const read = (chunk: string): void => {
    if (missing) gather(chunk);
    else {
      if (pending) chunk = pending + chunk;
      const bytes = new Bytes(bufferOf(chunk));
      const size = chunk.length;
      const end = bytes[1] + 2;
      const payload = bytes[3] + 4;
      // The usual case, at half the cost: a short PUBLISH that has come whole.
      if (end <= size && end < 130 && (bytes[0] | 1) === Packet.RetainedPublish && payload <= end && !bytes[2]) {
        if (end < size) keep(chunk.substr(end));
        else pending = "";
        const topic = chunk.substring(4, payload);
        const listener = listeners[topic];
        if (listener) listener(chunk.substring(payload, end), topic);
      } else readAny(chunk, bytes, size);
    }
  };
  return read;
}
