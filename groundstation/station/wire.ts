// The station's side of the protocol: topics and CBOR.
import { Encoder } from "cbor-x";
import { type Channel, type FleetChannel, fleetTopic, topic } from "../../planner-core/messages.ts";
import { idFault } from "../scenario/id.ts";

// Without `useRecords: false`, cbor-x writes objects in an extension of its own.
const cbor = new Encoder({ useRecords: false, variableMapSize: true });

/** Any text, as one topic level in ASCII. */
export const topicName = (text: string): string => encodeURIComponent(text);

export const topicOf = (fleet: string, id: string, channel: Channel): string =>
  topic(topicName(fleet), topicName(id), channel);

export const fleetTopicOf = (fleet: string, channel: FleetChannel): string => fleetTopic(topicName(fleet), channel);

/** The filter for one channel of every robot. */
export const everyRobot = (fleet: string, channel: Channel): string => topic(topicName(fleet), "+", channel);

/** The robot whose topic this is. Undefined if the level is not what `topicName` would make of any id. */
export function robotOf(topic: string): string | undefined {
  const level = topic.split("/")[3];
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

/** Undefined for what is not CBOR. */
export function decode(payload: Uint8Array): unknown {
  try {
    return cbor.decode(payload);
  } catch {
    return undefined;
  }
}

/** A message that is one Float64Array of this length. */
export function decodeFloats(payload: Uint8Array, length: number): Float64Array | undefined {
  const values = decode(payload);
  return values instanceof Float64Array && values.length === length ? values : undefined;
}
