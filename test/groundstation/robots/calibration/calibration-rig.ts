import type { Pose } from "../../../../groundstation/base/geometry/point.ts";
import { Random } from "../../../../groundstation/base/random.ts";
import type { Operator, Rig } from "../../../../groundstation/robots/calibration/rig.ts";
import type { Hardware } from "../../../../groundstation/robots/fleet/hardware.ts";
import { SIDES, type Side } from "../../../../groundstation/robots/fleet/hardware-keys.ts";
import { type Build, Drivetrain } from "../../../support/drivetrain.ts";

const STEP = 0.004;

export interface Person extends Operator {
  said: string[];
  asked: string[];
  note(): void;
}

export interface PinRig extends Rig {
  /** Metres: the furthest that the robot has been from where it began. */
  reach: number;
}

/** Miswires and resizes a build, as a hurried person with a mixed bag of parts might. */
export function miswire(build: Build, seed: number): void {
  const random = new Random(seed);
  const toss = () => random.next() < 0.5;
  const { left, right } = build;
  if (toss()) [left.pins, right.pins] = [right.pins, left.pins];
  if (toss()) [left.encoder, right.encoder] = [right.encoder, left.encoder];
  const [diameter, topSpeed] = [random.between(0.04, 0.08), random.between(0.4, 0.9)];
  for (const wheel of [left, right]) {
    wheel.reversed = toss();
    wheel.deadBand = random.between(0.08, 0.42);
    wheel.topSpeed = topSpeed * random.between(0.9, 1.1);
    wheel.diameter = diameter;
  }
  build.track = random.between(0.08, 0.17);
  build.motorLag *= random.between(0.8, 1.25);
  build.slip = 0.005;
}

/** A person who watches `body`, and reads a ruler and a protractor roughly. `note` is to be called before each pulse. */
export function personWatching(body: Drivetrain, random: Random): Person {
  const angle = (side: Side) => body.wheels[side].angle;
  const look = () => ({ x: body.x, y: body.y, heading: body.heading, angles: SIDES.map(angle) });
  let before = look();
  const answer = (question: string): string => {
    const rolled = SIDES.map((side, at) => angle(side) - before.angles[at]);
    const turned = Math.abs(rolled[0]) > Math.abs(rolled[1]) ? 0 : 1;
    if (question.includes("Enter")) return "";
    if (question.includes("Did a wheel turn")) return rolled[turned] ? "y" : "n";
    if (question.includes("which wheel")) return SIDES[turned];
    if (question.includes("Which way")) return rolled[turned] > 0 ? "F" : "backwards";
    if (question.includes("degrees")) {
      return `${Math.round((Math.abs(body.heading - before.heading) * 180) / Math.PI + random.normal(3))}°`;
    }
    const centimetres = 100 * Math.hypot(body.x - before.x, body.y - before.y) + random.normal(0.2);
    return ` ${centimetres.toFixed(1).replace(".", ",")} cm`;
  };
  const person: Person = {
    said: [],
    asked: [],
    note: () => {
      before = look();
    },
    say: (text) => person.said.push(text),
    ask: async (question) => {
      person.asked.push(question);
      return answer(question);
    },
  };
  return person;
}

export const seenBy = (random: Random, { x, y, heading }: Pose): Pose => ({
  x: x + random.normal(0.0015),
  y: y + random.normal(0.0015),
  heading: heading + random.normal(0.01),
});

/** A rig that writes a drivetrain's pins itself, as the firmware would with these settings. */
export function calibrationRig(
  hardware: Hardware,
  build: Build,
  isTracked: boolean,
  seed: number,
): { rig: PinRig; guide: Person } {
  const random = new Random(seed);
  const body = new Drivetrain(build, random.fork());
  const guide = personWatching(body, random);
  const counts = new Map<number | undefined, number>();
  body.listen((pin, isHigh) => counts.set(pin, (counts.get(pin) ?? 0) + Number(isHigh)));
  const setDuty = (side: Side, duty: number) => {
    const [first, second] = hardware.wiring[side].pins;
    body.write(first, 1 - Math.max(0, -duty));
    body.write(second, 1 - Math.max(0, duty));
  };
  const edgesOf = (side: Side) => counts.get(hardware.wiring[side].encoder) ?? 0;
  const rig: PinRig = {
    reach: 0,
    pulse: async (left, right, seconds) => {
      if (!(Math.max(Math.abs(left), Math.abs(right)) <= 1 && seconds > 0 && seconds <= 3))
        throw new Error("bad pulse");
      guide.note();
      counts.clear();
      const before = seenBy(random, body);
      const end = seconds + random.between(0, 0.02);
      for (let time = 0; time < end || (!body.isStill && time < end + 2); time += STEP) {
        setDuty("left", time < end ? left : 0);
        setDuty("right", time < end ? right : 0);
        body.step(time, STEP);
        rig.reach = Math.max(rig.reach, Math.hypot(body.x, body.y));
      }
      return {
        ...(isTracked && { before, after: seenBy(random, body) }),
        ...(hardware.position !== "camera" && { edges: [edgesOf("left"), edgesOf("right")] }),
      };
    },
  };
  return { rig, guide };
}
