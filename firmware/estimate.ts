/**
 * How well a robot knows its pose, its camera and its motors. Metres, seconds and radians.
 * @internal
 */
export interface Estimate {
  /** Variances at the time of the last picture: of the position along and across its way, and of the heading. */
  alongVariance: number;
  asideVariance: number;
  headingVariance: number;
  /** The variance of the curvature that unequal or slipping wheels add. */
  veerVariance: number;
  /** Variances of the motors' pace, as a share, and of their lag. */
  paceVariance: number;
  lagVariance: number;
  /** Variances of the camera's positions and headings. */
  positionNoise: number;
  headingNoise: number;
  /** The factor on a variance that allows for how few fixes those are drawn from. */
  caution: number;
  /** The odometer at the last picture. */
  seenOdometer: number;
  /** By how much the body may be ahead of the estimate beyond that, or behind it if negative. */
  lead: number;
  /** By how much a picture may be older than it seems. */
  doubt: number;
  /** By how much its clock may have jumped, which would have put the estimate that far ahead. */
  jump: number;
  /** Whether the last fix was too far from the reckoning to be noise. */
  isJolted: boolean;
  /** Whether the robot has stood since the picture before the last. */
  isAtRest: boolean;
}
