// What the station writes on a robot about its hardware. docs/reference/boards.md explains the settings.

/** One motor and its wheel. */
export interface MotorSettings {
  /** The driver's two inputs. With the first high and the second low, the motor turns its own forward. */
  inputs: number[];
  /** The driver's PWM input. Without one, the two inputs are pulsed. */
  pwm?: number;
  /** The encoder's pin, if the robot uses encoders. */
  encoder?: number;
  /** Whether the motor's forward is the robot's backward. */
  reversed: boolean;
  /** The duty at which the wheel begins to turn, and its metres a second at full duty. */
  deadBand: number;
  topSpeed: number;
}

/** The Storage file `body.json`: how the robot is built. Metres, seconds and hertz. */
export interface BodySettings {
  version: 1;
  position: "camera" | "encoders" | "both";
  holonomic: boolean;
  /** For a car alone. */
  turningRadius?: number;
  left: MotorSettings;
  right: MotorSettings;
  /** The driver's standby and enable pins, which are held high. */
  enable: number[];
  pwmFrequency: number;
  wheelDiameter: number;
  track: number;
  slots: number;
  motorLag: number;
  maxSpeed: number;
  maxAccel: number;
  /** With a board file of the user's own, the pins above may not be the motors'. */
  isOwnBoard?: true;
  /** From the fleet file, for a user's own board file. */
  options?: { [key: string]: unknown };
}
