// What `GET /api/status` answers. docs/reference/http-api.md explains each field.
import type { State } from "../../../planner-core/messages.ts";

export interface RobotView {
  id: string;
  state: State;
  position: { x: number; y: number; heading: number; age: number | null } | null;
  silence: number | null;
  version: string | null;
  program: string | null;
  memory: number | null;
  /** Whether it has confirmed the present stop, pause or cancel. */
  obeys: boolean;
  problem: string | null;
}

export interface MissionView {
  number: number;
  name: string;
  state: "running" | "paused" | "replanning" | "done" | "cancelled" | "blocked";
  round: number;
  rounds: number;
  robots: string[];
  driving: number;
  arrived: number;
  time: number | null;
  plannedMakespan: number;
  /** How often it has been planned anew, and why it is being so or is blocked. */
  replans: number;
  cause: string | null;
  /** Why it does not reach every goal that it should, if it does not. */
  shortfall: string | null;
  warning: string | null;
}

export interface StationView {
  fleet: string;
  broker: "connected" | "lost";
  stopped: boolean;
  paused: boolean;
  mission: MissionView | null;
  robots: RobotView[];
}
