import type { Point } from "../../base/geometry/point.ts";
import type { WorldMap } from "../../model/maps/map.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import type { CameraSetup } from "./camera.ts";
import type { Hardware, HardwareKeys } from "./hardware.ts";

/** What plans must allow for. A key is there only if the fleet file states it. */
export type RobotLimits = Partial<
  Pick<
    Robot,
    "radius" | "margin" | "maxSpeed" | "maxAccel" | "maxTurnRate" | "latency" | "drive" | "turningRadius" | "friction"
  >
>;

export interface FleetRobot {
  id: string;
  /** A serial port's path, or tcp://host:port. */
  port?: string;
  /** Where `giveway place` takes it to stand. */
  start?: Point;
  heading: number;
  /** If the file gives one, even without a marker. */
  markerHeight?: number;
  limits: RobotLimits;
  /** Its hardware keys over the defaults, and what they come to. */
  keys: HardwareKeys;
  hardware: Hardware;
}

/** What it takes to find a fleet's secrets and its station. */
export interface FleetHome {
  file?: string;
  name: string;
  /** Where its secrets and the station's memory are kept. It may not exist yet. */
  folder: string;
}

/** A fleet file, read and validated. Without a file there is a fleet with the default name and no robots. */
export interface Fleet extends FleetHome {
  /** The broker as the robots reach it. */
  broker?: { host: string; port: number };
  wifi?: { name: string; password?: string };
  telnet: boolean;
  /** Seconds from a picture to its position's sending, for a tracker that does not say. */
  trackerDelay: number;
  camera: CameraSetup;
  /** For missions that bring none. */
  map?: WorldMap;
  /** For robots that the file does not list. */
  defaults: RobotLimits;
  defaultKeys: HardwareKeys;
  robots: FleetRobot[];
}
