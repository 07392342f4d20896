// A browser cannot speak MQTT over TCP, so the page's tracker hands its messages to the station.
import * as z from "zod";
import { validate } from "../../base/input/validate.ts";
import { idFault } from "../../model/scenario/id.ts";
import type { Bus } from "../../robots/bus.ts";
import { topicOf } from "../../robots/wire.ts";

export const REPORTS = "POST /page/positions";

const id = z.string().refine((text) => !idFault(text), "is no robot's id");
const schema = z.object({ reports: z.array(z.tuple([id, z.string().max(512)])).max(1000) });

export function publishReports(bus: Bus, fleet: string, data: unknown): void {
  for (const [robot, json] of validate(schema, { file: "request", data }).reports)
    bus.publish(topicOf(fleet, robot, "position"), Buffer.from(json));
}
