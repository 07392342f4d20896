import { Fix, Pose, type State, type Status } from "../../../planner-core/messages.ts";
import type { Clock } from "../../base/clock.ts";
import type { Bus } from "../../robots/bus.ts";
import { decodeFloats, everyRobot, robotOf } from "../../robots/wire.ts";
import { isParked, onStatus } from "./statuses.ts";

/** Seconds. A robot tells its status every second, and stops when its position is older than `STALE`. */
const SILENT = 5;
export const STALE = 2.5;
/** Seconds: how much the quickest fix is forgotten with each new one, and the lateness that can only be a clock set back. */
const [FORGET, SET_BACK] = [0.001, 5];
/** How many sightings are kept, and the metres within which two show the same place. */
const [KEPT, SAME_PLACE] = [6, 0.05];
/** Seconds. Sightings this close are one message that came twice. */
const SAME_PICTURE = 0.01;
/** Seconds after which a sighting that nothing has followed must be gone by. */
const NO_MORE = 1;
/** How many pairs of pictures the noise is measured from. */
const SCATTER = { least: 12, most: 200 };
const MAX_ROBOTS = 10_000;

/** Where a robot stood, and when, on the station's clock. */
export interface Sighting {
  x: number;
  y: number;
  heading: number;
  at: number;
}

/** What the station knows of one robot. */
export class Member {
  /** The newest but for a last will. */
  status: Status | undefined;
  heardAt = -Infinity;
  isConnected = false;
  /** When it was first heard to be parked, since it last was not or may have been on a mission. */
  parkedSince = -Infinity;
  /** The station's time less the tracker's, by the quickest of its fixes. */
  skew = Infinity;
  /** By its own account, and by the tracker's. */
  believed: Sighting | undefined;
  tracked: Sighting | undefined;
  /** The tracker's last few, the newest last. Any one of them may be misread. */
  readonly sightings: Sighting[] = [];
  /** When the newest came. */
  sightedAt = -Infinity;

  constructor(
    readonly id: string,
    private readonly clock: Clock,
  ) {}

  get silence(): number {
    return this.clock.now() - this.heardAt;
  }

  get isOnline(): boolean {
    return this.isConnected && this.silence < SILENT;
  }

  get state(): State {
    return (this.isOnline && this.status?.state) || "offline";
  }

  get newest(): Sighting | undefined {
    const { believed, tracked } = this;
    // A status is a little late, by a time that nobody knows.
    return !tracked || (believed && believed.at > tracked.at + 1) ? believed : tracked;
  }

  /** Its last two sightings, as one may be misread; or the last alone, if no more seem to come. */
  get evidence(): Sighting[] {
    return this.sightings.slice(this.clock.now() - this.sightedAt > NO_MORE ? -1 : -2);
  }

  /** Where it stands by the pictures taken since it came to rest. Undefined unless another bears the newest out. */
  placeSince(time: number): Sighting | undefined {
    const { tracked, believed } = this;
    if (!tracked || tracked.at < time) return undefined;
    const isNear = ({ x, y }: Sighting): boolean => Math.hypot(x - tracked.x, y - tracked.y) < SAME_PLACE;
    const same = this.sightings.filter((sighting) => sighting.at >= time && isNear(sighting));
    if (same.length < 2 && !(believed && isNear(believed))) return undefined;
    const mean = (key: "x" | "y"): number => same.reduce((sum, sighting) => sum + sighting[key], 0) / same.length;
    return { ...tracked, x: mean("x"), y: mean("y") };
  }

  /** Whether it knew where it was when it last spoke. */
  get isLocated(): boolean {
    return this.believed !== undefined && this.believed.at >= this.heardAt - STALE;
  }
}

/** Who is in the fleet: whoever has spoken, or has been seen by the tracker. */
export class Roster {
  readonly members = new Map<string, Member>();
  /** How far parked robots have lately seemed to move between two pictures, squared. */
  private readonly scatter: number[] = [];
  private readonly statusListeners = new Set<(member: Member, status: Status) => void>();
  private readonly fixListeners = new Set<(member: Member, sighting: Sighting) => void>();

  constructor(
    bus: Bus,
    private readonly clock: Clock,
    fleet: string,
  ) {
    onStatus(bus, fleet, (id, status, isRetained) => this.takeStatus(id, status, isRetained));
    bus.subscribe([everyRobot(fleet, "fix")], (topic, payload, isRetained) => {
      const fix = decodeFloats(payload, Fix.Size);
      const member = !isRetained && fix?.every(Number.isFinite) && this.enrol(robotOf(topic));
      if (!member) return;
      const [sent, age, x, y, heading] = fix as Float64Array;
      const seen = clock.now() - sent;
      member.skew = seen > member.skew + SET_BACK ? seen : Math.min(seen, member.skew + FORGET);
      const at = sent + member.skew - Math.max(0, age);
      if (at < (member.tracked?.at ?? -Infinity)) return;
      const isRepeat = at - (member.tracked?.at ?? -Infinity) < SAME_PICTURE;
      if (member.tracked && !isRepeat && member.status && isParked(member.status.state)) {
        const square = (x - member.tracked.x) ** 2 + (y - member.tracked.y) ** 2;
        if (this.scatter.push(square) > SCATTER.most) this.scatter.shift();
      }
      member.tracked = { x, y, heading, at };
      member.sightedAt = clock.now();
      if (isRepeat) member.sightings.pop();
      if (member.sightings.push(member.tracked) > KEPT) member.sightings.shift();
      for (const listener of this.fixListeners) listener(member, member.tracked);
    });
  }

  /** The tracker's standard deviation, once enough is known. It is from a median, as robots get carried and misread. */
  get noise(): number | undefined {
    const sorted = this.scatter.toSorted((a, b) => a - b);
    return sorted.length < SCATTER.least ? undefined : Math.sqrt(sorted[sorted.length >> 1] / (4 * Math.LN2));
  }

  /** Both give the function that ends the listening. */
  onStatus(listener: (member: Member, status: Status) => void): () => void {
    this.statusListeners.add(listener);
    return () => this.statusListeners.delete(listener);
  }

  onFix(listener: (member: Member, sighting: Sighting) => void): () => void {
    this.fixListeners.add(listener);
    return () => this.fixListeners.delete(listener);
  }

  enrol(id: string | undefined): Member | undefined {
    if (id === undefined) return undefined;
    if (!this.members.has(id) && this.members.size < MAX_ROBOTS) this.members.set(id, new Member(id, this.clock));
    return this.members.get(id);
  }

  /** A robot that an earlier station knew. Unless it was parked, it may have driven until now. */
  recall(id: string, parked: Omit<Sighting, "at"> | undefined): void {
    const member = this.enrol(id);
    if (!member) return;
    member.status = { state: parked ? "idle" : "unsure", mission: 0 };
    member.believed = parked && { ...parked, at: -Infinity };
    if (!parked) member.heardAt = this.clock.now();
  }

  private takeStatus(id: string, status: Status, isRetained: boolean): void {
    if (status.state === "offline") {
      const member = this.members.get(id);
      if (member) member.isConnected = false;
      return;
    }
    const member = this.enrol(id);
    if (!member) return;
    const last = member.status;
    member.status = status;
    member.heardAt = this.clock.now();
    if (!last || !isParked(last.state) || last.mission !== status.mission || last.boot !== status.boot) {
      member.parkedSince = member.heardAt;
    }
    // What the broker has kept may be from a robot that is long gone.
    member.isConnected ||= !isRetained;
    const { pose } = status;
    if (pose && pose[Pose.Age] >= 0 && pose[Pose.Age] < Infinity) {
      const [x, y, heading, age] = pose;
      member.believed = { x, y, heading, at: member.heardAt - age };
    }
    for (const listener of this.statusListeners) listener(member, status);
  }
}
