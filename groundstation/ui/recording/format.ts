// Giveway's own messages in a recording. docs/guides/recordings.md has the format.
import * as z from "zod";
import {
  branchesSchema,
  knotSchema,
  movingSchema,
  segmentSchema,
  zoneSchema,
} from "../../model/plan-files/plan-file.ts";
import { STATES } from "../../station/mqtt/statuses.ts";
import type { Frame, Scene } from "../views/picture.ts";

export const VERSION = 1;

const number = z.number();
const known = number.nullable();
const text = z.string().nullable();
const point = z.tuple([number, number]);
const knots = z.array(knotSchema).min(1);

const scene: z.ZodType<Scene> = z
  .object({
    key: z.string(),
    name: z.string(),
    boundary: z.array(point),
    obstacles: z.array(z.array(point)),
    goals: z.array(point),
    moving: movingSchema,
    branches: branchesSchema,
    start: known,
    parts: z.array(
      z.object({
        id: z.string(),
        radius: number,
        start: point,
        priority: number,
        route: z.array(segmentSchema),
        trajectory: knots,
      }),
    ),
    zones: z.array(zoneSchema),
  })
  .refine(({ parts, zones }) => zones.every(({ higher, lower }) => parts[higher.robot] && parts[lower.robot]));

const frame: z.ZodType<Frame> = z.object({
  time: number,
  scene: z.string(),
  fleet: z.string(),
  broker: z.enum(["connected", "lost"]),
  stopped: z.boolean(),
  paused: z.boolean(),
  gap: known,
  mission: z
    .object({
      number,
      name: z.string(),
      state: z.enum(["running", "paused", "replanning", "done", "cancelled", "blocked"]),
      round: number,
      rounds: number,
      robots: z.array(z.string()),
      driving: number,
      arrived: number,
      time: known,
      plannedMakespan: number,
      replans: number,
      cause: text,
      shortfall: text,
      warning: text,
    })
    .nullable(),
  robots: z.array(
    z.object({
      id: z.string(),
      state: z.enum(STATES),
      position: z.object({ x: number, y: number, heading: number, age: known }).nullable(),
      silence: known,
      version: text,
      program: text,
      memory: known,
      obeys: z.boolean(),
      problem: text,
      radius: number,
      passed: known,
      offset: known,
      wait: z.object({ for: z.string(), gate: number }).nullable(),
      frozen: z.boolean().optional(),
      cut: z.boolean().optional(),
    }),
  ),
});

const trajectory = z.object({ id: z.string(), knots });

/** The topic of each is `/giveway/NAME`, and its channel's metadata has the `version`. */
export const MESSAGES = { scene, frame, trajectory };
