import type { Cpu, EventSource, Task } from "./cpu.ts";
import type { Radio, SandboxHost } from "./host.ts";

type Listener = (details: object) => void;

/** Seconds until an attempt to join has succeeded or failed. */
const JOIN_TIME = 2;
/** Espruino cuts off what is longer, in bytes. */
const LONGEST = { name: 31, password: 63 };

/** The ESP32's `Wifi` and `TelnetServer` modules. As there, nothing rejoins by itself once the network has gone. */
export class Wifi implements EventSource {
  private readonly listeners = new Map<string, Listener[]>();
  private readonly events: Task[] = [];
  private joined?: { name: string; password: string };
  private attempt = 0;
  private mode: Radio["mode"] = "ap";

  constructor(
    private readonly cpu: Cpu,
    private readonly host: SandboxHost,
  ) {
    this.tell({ telnet: host.board !== "ESP32C3_IDF4", powersave: "min", mode: this.mode });
  }

  readonly module = {
    on: (event: string, listener: Listener): void =>
      void this.listeners.set(event, [...(this.listeners.get(event) ?? []), listener]),
    connect: (name: unknown, options: { password?: unknown } = {}, done?: (error: string | null) => void): void => {
      const { password = "" } = options;
      if (typeof name !== "string") throw new Error("No SSID provided");
      if (typeof password !== "string") throw new Error("the password must be a string");
      // Master joins only when the radio's station starts, and an access point keeps that from stopping.
      if (this.host.radio?.isMaster && this.mode === "sta+ap") return;
      this.setMode(this.mode?.includes("ap") && this.host.board !== "ESP32C3_IDF4" ? "sta+ap" : "sta");
      const attempt = ++this.attempt;
      const asked = { name: name.slice(0, LONGEST.name), password: password.slice(0, LONGEST.password) };
      this.joined = undefined;
      this.cpu.effect(() => this.host.radio?.onAttempt?.());
      this.host.clock.at(this.cpu.time() + JOIN_TIME, () => {
        if (attempt !== this.attempt) return;
        this.joined = asked;
        const isUp = this.isUp();
        if (isUp) for (const event of ["associated", "connected"]) this.emit(event);
        if (done) this.events.push(() => done(isUp ? null : "NO_AP_FOUND"));
        this.cpu.wake();
      });
    },
    stopAP: (): void => this.setMode(this.mode?.includes("sta") ? "sta" : "off"),
    getIP: (): object => ({ ip: this.isUp() ? "192.168.1.50" : "0.0.0.0" }),
    setConfig: ({ powersave }: { powersave?: unknown }): void => {
      // Espruino ignores any value that is not a string.
      if (typeof powersave !== "string") return;
      if (!["none", "min", "max"].includes(powersave)) throw new Error("Unknown powersave mode");
      if (powersave === "none" && this.host.radio?.hasBluetooth) throw new Error("Bluetooth needs modem sleep");
      this.tell({ powersave });
    },
  };

  readonly telnet = {
    setOptions: ({ mode }: { mode?: string }): void => {
      if (mode !== "on" && mode !== "off") throw new Error("Unknown mode value");
      this.tell({ telnet: mode === "on" });
    },
  };

  isUp(): boolean {
    if (this.joined && !this.host.radio?.accepts(this.joined.name, this.joined.password)) {
      this.joined = undefined;
      this.emit("disconnected");
    }
    return this.joined !== undefined;
  }

  nextTime(): number {
    return this.events.length > 0 ? -Infinity : Infinity;
  }

  take(_time: number, pass: Task[]): void {
    if (this.events.length > 0) pass.push(...this.events.splice(0));
  }

  private setMode(mode: Radio["mode"]): void {
    this.mode = mode;
    this.tell({ mode });
  }

  private tell(state: Pick<Radio, "telnet" | "powersave" | "mode">): void {
    Object.assign(this.host.radio ?? {}, state);
  }

  private emit(event: string): void {
    const details = { ssid: "network", mac: "00:00:00:00:00:00", reason: "0" };
    this.host.radio?.leaked?.push(details);
    for (const listener of this.listeners.get(event) ?? []) this.events.push(() => listener(details));
  }
}
