/** The faults that strike once. For a robot's, the number is the share of robots; for the others, the chance. */
export const ONE_OFF_FAULTS = {
  ofRobots: ["cut", "deaf", "mute", "weak", "reboot", "die", "carry", "unseen", "drift", "jump", "freeze"],
  ofAll: ["broker", "station", "camera", "stale", "garbage"],
} as const;

export type OneOffFault = (typeof ONE_OFF_FAULTS)[keyof typeof ONE_OFF_FAULTS][number];

/** The faults of cheap motors, a cheap camera and a crowded channel. They hold for every robot, all through the run. */
export type LastingFault = "deadband" | "sluggish" | "noise" | "misread" | "burst";

export type FaultName = "loss" | "delay" | "lag" | "stall" | "repeat" | LastingFault | OneOffFault;

/** The most of each that may be asked for. */
export const FAULT_LIMITS = new Map<string, number>([
  ["loss", 1],
  ["delay", 60],
  ["lag", 60],
  ["deadband", 10],
  ["sluggish", 10],
  ["noise", 1],
  ["misread", 1],
  ["burst", 60],
  ...["stall", "repeat", ...ONE_OFF_FAULTS.ofRobots, ...ONE_OFF_FAULTS.ofAll].map((name) => [name, 1] as const),
]);
