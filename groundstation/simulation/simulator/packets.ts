// The least of MQTT's framing. Nearly every simulated packet is a PUBLISH, and mqtt-packet takes five times as long.

const PUBLISH = 0x30;
const RETAIN = 1;

/** Where a packet's body starts and ends, or undefined while its fixed header is not whole. */
function bodyOf(bytes: Buffer): [number, number] | undefined {
  let length = 0;
  for (let at = 1; at < bytes.length; at++) {
    length += (bytes[at] & 127) * 128 ** (at - 1);
    if (bytes[at] < 128) return [at + 1, at + 1 + length];
  }
  return undefined;
}

/** Takes a stream however it is split, and gives each packet whole. */
export function splitPackets(take: (packet: Buffer) => void): (bytes: Uint8Array) => void {
  let pending: Buffer | undefined;
  return (bytes) => {
    pending = pending ? Buffer.concat([pending, bytes]) : Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes);
    while (pending) {
      const all: Buffer = pending;
      const end = bodyOf(all)?.[1] ?? Infinity;
      if (end > all.length) return;
      pending = end < all.length ? all.subarray(end) : undefined;
      take(pending ? all.subarray(0, end) : all);
    }
  };
}

/** At QoS 0, which is all that the protocol uses. */
export const isPublish = (packet: Buffer): boolean => (packet[0] & ~RETAIN) === PUBLISH;

export function readPublish(packet: Buffer): { topic: string; payload: Buffer; retain: boolean } {
  const [body] = bodyOf(packet) as [number, number];
  const end = body + 2 + packet.readUInt16BE(body);
  return {
    topic: packet.toString("latin1", body + 2, end),
    payload: packet.subarray(end),
    retain: packet[0] > PUBLISH,
  };
}

/** The protocol's topics are ASCII. */
export function writePublish(topic: string, payload: Uint8Array, retain: boolean): Buffer {
  const length = 2 + topic.length + payload.length;
  const body = length < 128 ? 2 : length < 128 ** 2 ? 3 : length < 128 ** 3 ? 4 : 5;
  const packet = Buffer.allocUnsafe(body + length);
  packet[0] = retain ? PUBLISH + RETAIN : PUBLISH;
  for (let at = 1; at < body; at++) packet[at] = ((length >> (7 * at - 7)) & 127) + (at + 1 < body ? 128 : 0);
  packet.writeUInt16BE(topic.length, body);
  for (let at = 0; at < topic.length; at++) packet[body + 2 + at] = topic.charCodeAt(at);
  packet.set(payload, body + 2 + topic.length);
  return packet;
}
