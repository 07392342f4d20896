import type { Clock } from "../../base/clock.ts";

/** Bytes. A full segment never waits. */
const SEGMENT = 1436;

type Lane = (arrive: () => void) => void;

/**
 * A robot's side of a TCP connection. Espruino cannot set TCP_NODELAY, so a short write waits until all before it has
 * been acknowledged. The broker's computer does that with its next data, or else after a delay.
 */
export class NagleSender {
  private readonly held: Uint8Array[] = [];
  private sent = 0;
  private received = 0;
  /** How many segments the broker has acknowledged, and of how many the robot knows that. */
  private acknowledged = 0;
  private known = 0;

  constructor(
    private readonly clock: Clock,
    private readonly lanes: { up: Lane; down: Lane },
    private readonly ackDelay: number,
    private readonly receive: (bytes: Uint8Array) => void,
  ) {}

  write(bytes: Uint8Array): void {
    this.held.push(bytes);
    if (this.known === this.sent || this.held.reduce((sum, { length }) => sum + length, 0) >= SEGMENT) this.flush();
  }

  flush(): void {
    if (this.held.length === 0) return;
    const bytes = Buffer.concat(this.held.splice(0));
    const number = ++this.sent;
    this.lanes.up(() => {
      this.received = number;
      this.receive(bytes);
      if (this.acknowledged === number) return;
      this.clock.at(this.clock.now() + this.ackDelay, () => this.acknowledged < number && this.answer(() => {}));
    });
  }

  /** Sends something to the robot, and the acknowledgement with it. */
  answer(arrive: () => void): void {
    const number = this.received;
    this.acknowledged = number;
    this.lanes.down(() => {
      this.known = number;
      if (number === this.sent) this.flush();
      arrive();
    });
  }
}
