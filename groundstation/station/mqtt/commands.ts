import * as z from "zod";
import type { Command, Reply, Verb } from "../../../planner-core/messages.ts";
import type { Clock } from "../../base/clock.ts";
import { MissionError } from "../../base/errors.ts";
import { show } from "../../base/input/source.ts";
import type { Bus } from "../../robots/bus.ts";
import { decode, encode, everyRobot, robotOf, topicOf } from "../../robots/wire.ts";
import type { Member } from "./roster.ts";

/** Seconds. A robot may take a while over a write to its flash. */
const REPEAT = 1;
const TRIES = 12;

const replySchema = z.object({ id: z.number(), error: z.string().optional(), value: z.unknown().optional() });

/** The robot has answered, and will not do it. */
export class RobotRefusal extends MissionError {}

/** Commands to parked robots. A robot carries each out once, however often it is repeated. */
export class Commands {
  private lastId = 0;
  private readonly waiting = new Map<number, { robot: string; take(reply: Reply): void }>();

  constructor(
    private readonly bus: Bus,
    private readonly clock: Clock,
    private readonly fleet: string,
  ) {
    bus.subscribe([everyRobot(fleet, "reply")], (topic, payload) => {
      const reply = replySchema.safeParse(decode(payload)).data;
      const asker = reply && this.waiting.get(reply.id);
      if (asker && asker.robot === robotOf(topic)) asker.take(reply);
    });
  }

  /**
   * Gives the reply's value. A robot gets one command at a time, as it ignores any older than its last. `check` may
   * throw to end the repeats, which are `repeat` seconds apart.
   */
  ask(
    member: Member,
    verb: Verb,
    value: unknown = null,
    check?: () => void,
    repeat: number = REPEAT,
  ): Promise<unknown> {
    // From the clock, so that ids go on growing after the station restarts.
    const id = Math.max(this.lastId + 1, Math.floor(this.clock.now() * 1000));
    this.lastId = id;
    const command: Command = { id, boot: member.status?.boot ?? 0, verb, value };
    return new Promise((resolve, reject) => {
      const take = ({ error, value }: Reply): void => {
        this.waiting.delete(id);
        if (error === undefined) resolve(value);
        else reject(new RobotRefusal(`robot ${member.id} refused: ${show(error)}`));
      };
      const send = (triesLeft: number): void => {
        if (!this.waiting.has(id)) return;
        try {
          check?.();
          if (triesLeft === 0) throw new MissionError(`robot ${member.id} did not answer`);
        } catch (error) {
          this.waiting.delete(id);
          reject(error);
          return;
        }
        this.bus.publish(topicOf(this.fleet, member.id, "command"), encode(command));
        this.clock.at(this.clock.now() + repeat, () => send(triesLeft - 1));
      };
      this.waiting.set(id, { robot: member.id, take });
      send(TRIES);
    });
  }
}
