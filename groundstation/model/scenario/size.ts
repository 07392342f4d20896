export interface Size {
  radius: number;
  margin: number;
}

/** The radius that planning keeps clear. */
export const plannedRadius = (size: Size): number => size.radius + size.margin;

/** The least and the greatest planned radius. */
export function radiiOf(sizes: readonly Size[]): [narrowest: number, widest: number] {
  const radii = sizes.map(plannedRadius);
  return [Math.min(...radii), Math.max(...radii)];
}

/** A size that covers each of these. */
export const widestOf = (sizes: readonly Size[]): Size => ({
  radius: Math.max(...sizes.map(({ radius }) => radius)),
  margin: Math.max(...sizes.map(({ margin }) => margin)),
});

/** Metres. Things this much closer than allowed still only touch. */
export const TOUCH = 1e-9;

const KEPT = 0.75;

/**
 * The room to keep from something that a robot is parked `parked` away from, too near for its margin, where `contact`
 * would touch. It may use up a quarter of the gap, which opens a fan of ways out between two close neighbours.
 */
export const tightRoom = (contact: number, parked: number): number => contact + KEPT * Math.max(0, parked - contact);

/** The greatest `contact` whose `tightRoom` is at most `room`. */
export const widestInTightRoom = (room: number, parked: number): number =>
  Math.min(room, (room - KEPT * parked) / (1 - KEPT));
