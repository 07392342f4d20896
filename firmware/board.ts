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
}

/** The Storage file `giveway.json`. */
export interface Settings {
  version: 1;
  /** Both percent-encoded, as in topics. */
  fleet: string;
  id: string;
  host: string;
  port: number;
}
