// Who may do what on a broker. The embedded broker and Mosquitto's access list are both made from this.
import type { Channel } from "../../../planner-core/messages.ts";
import { type Secrets, usernames } from "../../robots/fleet/secrets.ts";
import { everyRobot, fleetTopicOf, topicName, topicOf } from "../../robots/wire.ts";

export interface Account {
  username: string;
  password: string;
  /** The only client id that it may take. With another's it could throw that one off the broker. */
  clientId?: string;
  /** Topic filters. */
  reads: string[];
  writes: string[];
}

export function accountsOf(fleet: string, secrets: Secrets): Account[] {
  const everything = [fleetTopicOf(fleet, "control").replace(/control$/, "#")];
  const robots = [...secrets.robots].map(([id, password]): Account => {
    const own = (...channels: Channel[]): string[] => channels.map((channel) => topicOf(fleet, id, channel));
    return {
      username: usernames.robot(fleet, id),
      password,
      clientId: `giveway-${topicName(fleet)}-${topicName(id)}`,
      reads: [
        ...own("dispatch", "command", "fix", "position"),
        everyRobot(fleet, "trajectory"),
        everyRobot(fleet, "progress"),
        fleetTopicOf(fleet, "control"),
        fleetTopicOf(fleet, "relay"),
      ],
      writes: own("status", "trajectory", "progress", "reply"),
    };
  });
  return [
    { username: usernames.station(fleet), password: secrets.station, reads: everything, writes: everything },
    {
      username: usernames.tracker(fleet),
      password: secrets.tracker,
      reads: [],
      writes: [everyRobot(fleet, "position"), everyRobot(fleet, "fix")],
    },
    ...robots,
  ];
}
