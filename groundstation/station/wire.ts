// The station's side of the protocol: topics and CBOR.
import { Encoder } from "cbor-x";
import { type Channel, type Status, topic } from "../../planner-core/messages.ts";

// Without `useRecords: false`, cbor-x writes objects in an extension of its own.
const cbor = new Encoder({ useRecords: false, variableMapSize: true });

/** Any text, as one topic level in ASCII. */
export const topicName = (text: string): string => encodeURIComponent(text);

export const topicOf = (fleet: string, id: string, channel: Channel): string =>
  topic(topicName(fleet), topicName(id), channel);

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

/** A last will holds the state alone. */
export function readStatus(payload: Uint8Array): Status | undefined {
  const status = decode(payload) as Partial<Status> | undefined;
  if (typeof status?.state !== "string") return undefined;
  return { state: status.state, mission: Number(status.mission ?? 0) };
}
