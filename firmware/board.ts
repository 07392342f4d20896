/** What a board file tells the firmware about its robot. Metres, seconds and radians. */
export interface Board {
  /** Sets the motors to what would give these speeds in the robot's own frame. Positive is forward and left. */
  drive(forward: number, sideways: number, turn: number): void;
  holonomic: boolean;
  /** The time constant with which the body follows `drive`. */
  motorLag: number;
  /** The robot keeps to these even if a dispatch allows more. */
  maxSpeed: number;
  maxAccel: number;
  /** Whether it has no camera, and reckons from where it was placed. */
  blind?: boolean;
  /** For calibration: gives the motors wired as left and right these duties, from -1 to 1, uncorrected. */
  pulse?(left: number, right: number): void;
  /** For calibration: the edges counted since boot on the encoders wired as left and right. */
  edges?(): number[];
  /** Called once a second while there is no broker, with the motors off. Tells whether the network is up. */
  join?(): boolean;
}
