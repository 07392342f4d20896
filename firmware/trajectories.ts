// The message in which a robot tells its trajectory, and the zones in which it goes first.
import { MAX_PACKET_BYTES, TrajectoryHead } from "../planner-core/messages.ts";
import { Knot } from "../planner-core/trajectory.ts";
import { decodeFloat32s, floatsHead, Tag } from "./cbor.ts";
import type { Link } from "./link.ts";
import { publishHeader } from "./mqtt-packets.ts";

export function writeTrajectory(mission: number, headway: number, led: number[], knots: Float64Array): Float32Array {
  const message = new Float32Array(TrajectoryHead.Size + led.length + knots.length);
  message.set([mission, headway, led.length].concat(led));
  message.set(knots, TrajectoryHead.Size + led.length);
  return message;
}

/** Gives `undefined` for anything but a trajectory of this mission. `isFlat` is as for `decodeFloat32s`. */
export function readTrajectory(payload: string, mission: number, isFlat: boolean): Float32Array | undefined {
  "seldom";
  const message = decodeFloat32s(payload, isFlat);
  if (!message || message[TrajectoryHead.Mission] !== mission) return undefined;
  const led = message[TrajectoryHead.Led];
  const numbers = message.length - TrajectoryHead.Size - led;
  const isWhole = led >= 0 && numbers > 0 && numbers % Knot.Size === 0;
  return isWhole && message[TrajectoryHead.Headway] > 0 && isFinite(E.sum(message)) ? message : undefined;
}

export const knotsIn = (message: Float32Array): Float32Array =>
  new Float32Array(message.buffer, 4 * (TrajectoryHead.Size + message[TrajectoryHead.Led]));

/** On Espruino a view of length 0 would span the rest of the buffer. */
export const ledIn = (message: Float32Array): Float32Array =>
  message[TrajectoryHead.Led]
    ? new Float32Array(message.buffer, 4 * TrajectoryHead.Size, message[TrajectoryHead.Led])
    : new Float32Array(0);

/** Gives the function that publishes a message. It sends the array's own bytes, so that no second copy is kept. */
export function announcer(link: Link, topic: string, message: Float32Array): () => void {
  const head = floatsHead(Tag.Float32Array, message.byteLength);
  const header = publishHeader(topic, head.length + message.byteLength) + head;
  // Its neighbours would skip it, and wait for ever.
  if (header.length + message.byteLength > MAX_PACKET_BYTES) throw new Error("its trajectory is too long to send");
  return () => {
    link.send(header);
    link.send(E.toString(message.buffer));
  };
}
