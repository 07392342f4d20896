// The fleet file's keys.
import * as z from "zod";
import { spellingsOf } from "../../base/input/keys.ts";
import { mustBe, onlyKeys } from "../../base/input/validate.ts";
import { scenarioSchema, settings } from "../../model/scenario/schema.ts";
import { cameraKeys, markerKey, mountKeys } from "./camera-keys.ts";
import { hardwareKeys } from "./hardware.ts";

export const VERSION = 1;
export const TRACKER_DELAY = 0.1;

const { id, start } = scenarioSchema.shape.robots.element.shape;
const shared = { ...settings, ...hardwareKeys, ...mountKeys };

export const fleetSchema = onlyKeys({
  version: z.literal(VERSION).optional(),
  name: z.union([z.string(), z.number()], mustBe("text")).optional(),
  // These two are read by hand, since the usual messages quote what they find.
  broker: z.unknown().optional(),
  wifi: z.unknown().optional(),
  telnet: z.boolean().default(false),
  trackerDelay: z.number().min(0).max(2).default(TRACKER_DELAY),
  map: scenarioSchema.shape.map.optional(),
  camera: cameraKeys.nullish(),
  defaults: onlyKeys(shared).nullish(),
  robots: z
    .array(
      onlyKeys({ id, port: z.string().optional(), start: start.optional(), marker: markerKey.optional(), ...shared }),
    )
    .nullish(),
});

export const FLEET_KEYS = spellingsOf([fleetSchema], ["password"]);

export type Shared = z.output<z.ZodObject<typeof shared>>;
