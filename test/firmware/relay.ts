import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

/** A loopback port that stays the same while the brokers behind it come and go. */
export class Relay {
  port = 0;
  /** How many connections it has accepted. */
  calls = 0;
  /** The broker's URL. Without one it hangs up on every caller, as a proxy does whose broker is down. */
  target?: string;
  private readonly callers = new Set<Socket>();
  private readonly server = createServer({ noDelay: true }, (caller) => this.accept(caller));

  async open(): Promise<void> {
    await once(this.server.listen(this.port, "127.0.0.1"), "listening");
    this.port = (this.server.address() as AddressInfo).port;
  }

  /** Resets the connections that it has. */
  cut(): void {
    for (const caller of this.callers) caller.resetAndDestroy();
  }

  /** Cuts them, and refuses new ones. */
  async close(): Promise<void> {
    const closed = new Promise((done) => this.server.close(done));
    this.cut();
    await closed;
  }

  private accept(caller: Socket): void {
    this.calls++;
    // A close follows every error.
    caller.on("error", () => {});
    if (!this.target) {
      if (this.calls % 2) caller.resetAndDestroy();
      else caller.destroy();
      return;
    }
    const broker = connect({ host: "127.0.0.1", port: Number(new URL(this.target).port), noDelay: true });
    this.callers.add(caller);
    broker.on("error", () => {});
    broker.on("data", (bytes) => caller.write(bytes)).on("close", () => caller.destroy());
    caller.on("data", (bytes) => broker.write(bytes));
    caller.on("close", () => {
      this.callers.delete(caller);
      broker.destroy();
    });
  }
}
