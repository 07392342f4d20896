// What the station, the tracker and the robots say to each other. docs/protocol.md is the full account.

export type Channel = "dispatch" | "fix" | "trajectory" | "progress" | "status";

/** `fleet` and `robot` are percent-encoded, so each is one topic level. The 1 is the protocol's version. */
export const topic = (fleet: string, robot: string, channel: Channel): string =>
  "giveway/1/" + fleet + "/" + robot + "/" + channel;

/** The largest MQTT packet that a robot takes, not counting the fixed header. */
export const MAX_PACKET_BYTES = 8192;
export const MAX_NEIGHBOURS = 255;
/** A 32-bit float holds every whole number up to this. */
export const MAX_MISSION = 16777216;
/** Metres. A cheap robot under a camera tracks no better, so it takes a smaller margin as this. */
export const LEAST_MARGIN = 0.02;

/** Station to robot: where to drive, and among whom. It holds no timing. */
export interface Dispatch {
  /** A whole number up to `MAX_MISSION`, greater than that of every earlier mission. */
  mission: number;
  /** Seconds from now until the trajectories' time 0. */
  startIn: number;
  /** What the route's coordinates count from, as 32-bit floats would be too coarse far from the origin. */
  x: number;
  y: number;
  /** Packed by `Segment`. */
  route: Float32Array;
  /** Packed by `Zone`. */
  zones: Float32Array;
  neighbours: string[];
  /** The neighbours' priorities, and this robot's. 0 is the highest. */
  priorities: Float32Array;
  priority: number;
  maxSpeed: number;
  maxAccel: number;
  maxTurnRate: number;
  margin: number;
  latency: number;
}

/**
 * Robot to neighbours, as one Float32Array. After this head come the ids of the open zones where it goes before a
 * higher-priority robot, and then its knots.
 */
export const enum TrajectoryHead {
  Mission,
  Headway,
  /** How many ids follow. */
  Led,
  Size,
}

/** Robot to neighbours, as one Float64Array. */
export const enum Progress {
  Mission,
  /** The robot has passed this distance. Infinity once it has arrived. */
  Passed,
  /** Seconds behind its trajectory, for those who watch. */
  Offset,
  Size,
}

/** Tracker to robot, as one Float64Array. */
export const enum Fix {
  /** When it was sent, in seconds on the tracker's clock. */
  Sent,
  /** How long before that the picture was taken. */
  Age,
  X,
  Y,
  Heading,
  Size,
}

export type State =
  "offline" | "locating" | "idle" | "planning" | "driving" | "unsure" | "strayed" | "arrived" | "fault";

/** Robot to station. */
export interface Status {
  state: State;
  /** 0 before the first. */
  mission: number;
}
