// The station's side of the protocol: topics and CBOR.
import { Encoder } from "cbor-x";
import { type Channel, type FleetChannel, fleetTopic, topic } from "../../planner-core/messages.ts";
import { idFault } from "../model/scenario/id.ts";

// Without `useRecords: false`, cbor-x writes objects in an extension of its own.
const cbor = new Encoder({ useRecords: false, variableMapSize: true });

/** Tag 86, a little-endian Float64Array, and a byte string whose length takes one byte. */
const FLOATS_HEAD = [0xd8, 0x56, 0x58];
const scratchBytes = new Uint8Array(256);
const scratch = new DataView(scratchBytes.buffer);

/** The ids in the topics that were last heard. */
const robots = new Map<string, string | undefined>();
const MOST_TOPICS = 50_000;

/** Any text, as one topic level in ASCII. */
export const topicName = (text: string): string => encodeURIComponent(text);

export const topicOf = (fleet: string, id: string, channel: Channel): string =>
  topic(topicName(fleet), topicName(id), channel);

export const fleetTopicOf = (fleet: string, channel: FleetChannel): string => fleetTopic(topicName(fleet), channel);

/** The filter for one channel of every robot. */
export const everyRobot = (fleet: string, channel: Channel): string => topic(topicName(fleet), "+", channel);

/** The robot whose topic this is. Undefined if the level is not what `topicName` would make of any id. */
export function robotOf(topic: string): string | undefined {
  if (!robots.has(topic)) {
    if (robots.size >= MOST_TOPICS) robots.clear();
    robots.set(topic, readLevel(topic.split("/")[3]));
  }
  return robots.get(topic);
}

function readLevel(level: string): string | undefined {
  try {
    const id = decodeURIComponent(level);
    return topicName(id) === level && idFault(id) === undefined ? id : undefined;
  } catch {
    return undefined;
  }
}

/** Whether a filter takes in a topic. Of the wildcards it may have "+" alone. */
export function matches(filter: string, topic: string): boolean {
  const [wanted, levels] = [filter.split("/"), topic.split("/")];
  return wanted.length === levels.length && wanted.every((level, at) => level === "+" || level === levels[at]);
}

/** A copy, since the encoder reuses its buffer. */
export const encode = (message: unknown): Uint8Array => new Uint8Array(cbor.encode(message));

/** The same as `encode` of a Float64Array of 3 to 31 numbers, in a tenth of the time. */
export function encodeFewFloats(values: readonly number[]): Uint8Array {
  const payload = Buffer.allocUnsafe(FLOATS_HEAD.length + 1 + 8 * values.length);
  let at = 0;
  for (const byte of FLOATS_HEAD) payload[at++] = byte;
  payload[at++] = 8 * values.length;
  for (const value of values) at = payload.writeDoubleLE(value, at);
  return payload;
}

/** Undefined for what is not CBOR. */
export function decode(payload: Uint8Array): unknown {
  try {
    return decodeFewFloats(payload) ?? cbor.decode(payload);
  } catch {
    return undefined;
  }
}

/** Fixes and progress are most of all messages, and cbor-x takes ten times as long over them. */
function decodeFewFloats(payload: Uint8Array): Float64Array | undefined {
  const size = payload.length - FLOATS_HEAD.length - 1;
  const fits = size % 8 === 0 && payload[FLOATS_HEAD.length] === size;
  if (!fits || FLOATS_HEAD.some((byte, at) => payload[at] !== byte)) return undefined;
  const values = new Float64Array(size / 8);
  for (let at = 0; at < size; at++) scratchBytes[at] = payload[FLOATS_HEAD.length + 1 + at];
  for (let at = 0; at < values.length; at++) values[at] = scratch.getFloat64(8 * at, true);
  return values;
}

/** A message that is one Float64Array of this length. */
export function decodeFloats(payload: Uint8Array, length: number): Float64Array | undefined {
  const values = decode(payload);
  return values instanceof Float64Array && values.length === length ? values : undefined;
}
