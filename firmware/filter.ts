// How much the locator believes of its fixes and its encoders, and how fast it learns from them.

export const enum Filter {
  /** The share of a fix's news of the position that is believed; the rest is taken for noise. */
  Gain = 0.7,
  Doubted = 0.3,
  /** The heading has a Kalman filter. Its variance grows by these for each radian turned, metre driven and fix. */
  TurnNoise = 0.004,
  DriveNoise = 0.015,
  RestNoise = 0.00004,
  /** The variance of a fix's heading, and what doubt about its time adds for each (radian a tick) squared. */
  CameraNoise = 0.0004,
  TimingNoise = 0.25,
  /** Radians squared. A heading this far off is no noise. */
  HeadingJolt = 0.09,
  /** Nor is one this far off while the robot stands. It is believed, but is no jolt, as a long turn may end so. */
  Surprise = 0.005,
  /** How fast the veer is learnt: at first, in the end, and how much less with each metre. */
  FirstLearning = 0.6,
  Learning = 0.2,
  Settling = 0.5,
  /** The distance squared below which a heading error says little about it. */
  VeerBase = 0.0025,
  /** The fixes still on their way will teach the same again, so the distance since the picture counts against it, so many times. */
  Echo = 2,
  /** How fast the motors' pace is learnt beside that, and a tick's distance squared that says little about it. */
  PaceGain = 0.12,
  PaceBase = 0.0001,
  /** Metres. */
  PaceNoise = 0.005,
  /** An error above this share of the distance comes from a stall or a push, and teaches nothing about the pace. */
  PaceJolt = 0.45,
  /** The bounds of the factor on all commands. */
  LeastEffort = 0.75,
  MostEffort = 1.5,
}

export const enum EncoderFilter {
  /** Between looks at the encoders. */
  Milliseconds = 320,
  /** How fast they teach the pace and the veer, and the metres between two looks that it takes. */
  Gain = 0.25,
  LeastDriven = 0.025,
}
