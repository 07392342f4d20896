/** How a robot has moved according to its motor commands. */
export interface Reckoning {
  /** The metres that a wheel, `side` to the right of the centre, had rolled by a recent time. */
  travel(time: number, side: number): number;
  /** Set by `travel`: that wheel's speed at that time. */
  rolling: number;
}

export interface Encoder {
  /** How far its wheel is to the right of the robot's centre. */
  side: number;
  count(): number;
  /** How much further than reckoned its wheel has rolled since the last call. NaN if it has lost track. */
  slip(reckoning: Reckoning): number;
  /** Forgets where its wheel stood, and that it lost track. */
  restart(reckoning: Reckoning): void;
}

/** What a board file tells the firmware about its robot. Metres, seconds and radians. */
export interface Board {
  /**
   * Sets the motors to what would give these speeds in the robot's own frame. Positive is forward and left. For a car,
   * `turn` is the curvature to steer.
   */
  drive(forward: number, sideways: number, turn: number): void;
  holonomic: boolean;
  /** Metres between the left and the right wheels. With it, the robot copes with wheels that stand still at low speeds. */
  track?: number;
  /** For a car alone: the greatest curvature that it can steer. */
  steering?: number;
  /** The time constant with which the body follows `drive`. */
  motorLag: number;
  /** The robot keeps to these even if a dispatch allows more. */
  maxSpeed: number;
  maxAccel: number;
  /** The left wheel's and the right one's. */
  encoders?: Encoder[];
  /** Stops the encoders, as each edge costs time, or starts them again. */
  countEdges?(isOn: boolean): void;
  /** Whether it has no camera, and reckons from where it was placed. */
  blind?: boolean;
  /** For calibration: gives the motors wired as left and right these duties, from -1 to 1, uncorrected. */
  pulse?(left: number, right: number): void;
  /** For calibration: the edges counted so far on the encoders wired as left and right. */
  edges?(): number[];
  /** Called once a second while there is no broker, with the motors off. Tells whether the network is up. */
  join?(): boolean;
}
