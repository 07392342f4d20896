// What the station, the tracker and the robots say to each other. docs/reference/protocol.md is the full account.

export type Channel = "dispatch" | "command" | "position" | "fix" | "trajectory" | "progress" | "status" | "reply";
export type FleetChannel = "control" | "relay";

/** `fleet` and `robot` are percent-encoded, so each is one topic level. The 1 is the protocol's version. */
export const topic = (fleet: string, robot: string, channel: Channel): string =>
  "giveway/1/" + fleet + "/" + robot + "/" + channel;

export const fleetTopic = (fleet: string, channel: FleetChannel): string => "giveway/1/" + fleet + "/" + channel;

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
  /** As in the robot's status. A robot that has restarted since has forgotten its part, and must not begin again. */
  boot?: number;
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

/** Tracker to station, as JSON. Robots read it themselves while no station turns it into fixes. */
export interface Position {
  x: number;
  y: number;
  heading: number;
  /** When the picture was taken, in seconds on the tracker's clock. */
  time?: number;
  /** Seconds from then until it was sent. */
  age?: number;
}

/** Seconds between a robot's fixes. More would overload it. */
export const FIX_INTERVAL = 0.33;

/** When a robot may have its next fix, given when this one was due. */
export const nextFixDue = (due: number, now: number): number => Math.max(due + FIX_INTERVAL, now + 0.15);

/** Station to fleet, as one Float64Array. Its last will says that it relays no longer. */
export const enum Relay {
  IsRelaying,
  /** The `age` of a position that gives none. */
  Delay,
  Size,
}

/**
 * Station to fleet, as one Float64Array. A robot keeps the greatest that it has heard of each number, so a late or
 * repeated message undoes nothing. It is stopped while `Stop` exceeds `Release`, and paused likewise.
 */
export const enum Control {
  Stop,
  Release,
  Pause,
  Resume,
  /** Missions up to this number are cancelled. */
  Cancel,
  Size,
}

/** A calibration pulse. */
export const enum Pulse {
  MostSeconds = 3,
}

export type Verb = "place" | "pulse" | "edges" | "body" | "part" | "confirm" | "restart" | "measure";

/** The value of the command `measure`. */
export interface Measurement {
  what: "link" | "loop" | "tick" | "search" | "watch" | "ages";
  /** For a search, as byte strings: a dispatch, and the trajectory message of each of its neighbours. */
  dispatch?: unknown;
  trajectories?: unknown[];
}

/** Station to a parked robot. It is repeated until a reply has its id. */
export interface Command {
  /** Greater than that of every earlier command. */
  id: number;
  /** As in the robot's status, so that a robot that has restarted since takes no command from before. */
  boot: number;
  verb: Verb;
  value?: unknown;
}

export interface Reply {
  id: number;
  error?: string;
  value?: unknown;
}

export type State =
  | "offline"
  | "locating"
  | "idle"
  | "testing"
  | "planning"
  | "driving"
  | "unsure"
  | "held"
  | "strayed"
  | "arrived"
  | "fault";

/** In a status, as one Float64Array. */
export const enum Pose {
  X,
  Y,
  Heading,
  /** Seconds since it was last confirmed. Infinity if the robot has no idea where it is. */
  Age,
  Size,
}

/** Robot to station. */
export interface Status {
  state: State;
  /** 0 before the first. */
  mission: number;
  /** Differs after each restart. */
  boot?: number;
  firmware?: { version?: string; program?: string; trial?: boolean; restart?: "power" | "asked" | "crash" | null };
  /** Free variables, when it last parked. */
  memory?: number;
  /** The same before its first mission. A dispatch frees all that the last mission took. */
  room?: number;
  /** Whether it does without a tracker. */
  blind?: boolean;
  pose?: Float64Array;
  /** The `Control` that it obeys. Left out until it has heard one on its present connection. */
  control?: Float64Array;
}
