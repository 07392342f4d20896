import { parser } from "mqtt-packet";
import { unpackTrajectory } from "../../groundstation/planning/coordination/packing.ts";
import { decode } from "../../groundstation/robots/wire.ts";

/** Collects a simulation's PUBLISH packets as the robots see them. Give `onTraffic` to `simulate`. */
export function watchTraffic() {
  const messages = [];
  const parsers = new Map();
  const onTraffic = (id, direction, bytes) => {
    const note = ({ cmd, topic, payload }) => {
      if (cmd !== "publish") return;
      const [about, channel] = topic.split("/").slice(3);
      messages.push({ id, direction, about, channel, content: decode(payload) });
    };
    if (!parsers.has(direction + id)) parsers.set(direction + id, parser().on("packet", note));
    parsers.get(direction + id).parse(Buffer.from(bytes));
  };
  /** The knots that a robot published. */
  const trajectoryOf = (robot) => {
    const { content } = messages.find(
      ({ id, direction, channel }) => id === robot && direction === "sent" && channel === "trajectory",
    );
    return unpackTrajectory(content.subarray(3 + content[2]));
  };
  return { messages, onTraffic, trajectoryOf };
}
