/** The faults that strike once. For a robot's, the number is the share of robots; for the others, the chance. */
export const MISHAPS = {
  ofRobots: ["cut", "deaf", "mute", "weak", "reboot", "die", "carry", "unseen", "drift", "jump"],
  ofAll: ["broker", "station", "camera", "stale", "garbage"],
} as const;

export type Mishap = (typeof MISHAPS)[keyof typeof MISHAPS][number];

export type FaultName = "loss" | "delay" | "lag" | "stall" | "repeat" | Mishap;

/** The most of each that may be asked for. */
export const FAULT_LIMITS = new Map<string, number>([
  ["loss", 1],
  ["delay", 60],
  ["lag", 60],
  ...["stall", "repeat", ...MISHAPS.ofRobots, ...MISHAPS.ofAll].map((name) => [name, 1] as const),
]);
