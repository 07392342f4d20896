/** The faults that strike once. For a robot's, the number is the share of robots; for the others, the chance. */
export const MISHAPS = {
  ofRobots: ["cut", "deaf", "mute", "weak", "reboot", "die", "carry", "unseen", "drift", "jump"],
  ofAll: ["broker", "station", "camera", "stale", "garbage"],
} as const;

export type Mishap = (typeof MISHAPS)[keyof typeof MISHAPS][number];
