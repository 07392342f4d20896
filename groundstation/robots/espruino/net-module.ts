import { bytesOf, textOf } from "./binary.ts";
import { costs } from "./costs.ts";
import type { Cpu, EventSource, Task } from "./cpu.ts";
import { dial } from "./dial.ts";
import type { SandboxHost, TcpSocket } from "./host.ts";
import type { CompiledBundle } from "./program.ts";

const CHUNK_BYTES = 536;

type Listener = (value?: unknown) => void;

interface Socket {
  on(event: string, listener: Listener): void;
  removeAllListeners(event?: string): void;
  write(data: unknown): void;
  end(data?: unknown): void;
}

/**
 * Espruino's `net` module, for clients. Its `connect` blocks. Here the answer is not known in time for that, so the
 * callback that called it runs to its end, and the processor stands still after that.
 */
export class NetModule implements EventSource {
  private connections: Connection[] = [];

  constructor(
    private readonly cpu: Cpu,
    private readonly program: CompiledBundle,
    private readonly host: SandboxHost,
    private readonly isOnline: () => boolean,
  ) {}

  readonly connect = ({ host, port }: { host: string; port: number }, onConnect?: Listener): Socket => {
    if (!this.isOnline()) throw new this.program.realm.Error("Unable to create socket");
    const connection = new Connection(this.cpu, this.program, this.cpu.block());
    if (onConnect) connection.socket.on("connect", onConnect);
    this.connections.push(connection);
    this.cpu.effect(() => connection.dial(this.host, host, port));
    return connection.socket;
  };

  nextTime(): number {
    return this.connections.some((connection) => connection.hasNews()) ? -Infinity : Infinity;
  }

  take(_time: number, pass: Task[]): void {
    for (const connection of this.connections) {
      if (!connection.hasNews()) continue;
      pass.push(() => {
        connection.deliver();
        if (connection.isOver) this.connections = this.connections.filter((other) => other !== connection);
      });
    }
  }

  hangUp(): void {
    for (const connection of this.connections) connection.hangUp();
  }
}

class Connection {
  isOver = false;
  private readonly listeners = new Map<string, Listener[]>();
  private wire?: TcpSocket;
  private wireState: "dialling" | "open" | "closed" = "dialling";
  private announce = false;
  private ended = false;
  private error?: { code: number; message: string };
  private received = "";
  private unsent = "";

  readonly socket: Socket = {
    on: (event, listener) => void this.listeners.set(event, [...(this.listeners.get(event) ?? []), listener]),
    removeAllListeners: (event) => void (event === undefined ? this.listeners.clear() : this.listeners.delete(event)),
    write: (data) => {
      if (this.ended || this.isOver) throw new this.program.realm.Error("This socket is closed");
      const text = String(data);
      this.program.charge(costs.byteCopied * text.length);
      if (!this.unsent) this.cpu.afterwards(() => this.send());
      this.unsent += text;
    },
    end: (data) => {
      if (data !== undefined) this.socket.write(data);
      this.ended = true;
      this.cpu.afterwards(() => this.hangUp());
    },
  };

  constructor(
    private readonly cpu: Cpu,
    private readonly program: CompiledBundle,
    private readonly unblock: () => void,
  ) {}

  dial(world: SandboxHost, host: string, port: number): void {
    const unlessClosed =
      <Value>(handle: (value: Value) => void) =>
      (value: Value): void => {
        if (this.wireState === "closed") return;
        handle(value);
        this.cpu.wake();
      };
    this.wire = dial((events) => world.connect(host, port, events), world.clock, {
      open: unlessClosed<void>(() => {
        this.become("open");
        this.announce = true;
        this.send();
      }),
      data: unlessClosed((bytes: Uint8Array) => {
        this.received += textOf(bytes);
      }),
      close: unlessClosed<void>(() => {
        // The real connect() throws when it is refused. Here the answer comes too late for that.
        if (this.wireState === "dialling") this.error = { code: -1, message: "Unable to create socket" };
        this.become("closed");
      }),
    });
  }

  hangUp(): void {
    if (this.wireState === "closed") return;
    this.become("closed");
    this.received = "";
    this.wire?.close();
    this.cpu.wake();
  }

  hasNews(): boolean {
    return !this.isOver && (this.announce || this.hasData() || this.wireState === "closed");
  }

  /** One event for each pass of the event loop, so that timers run between chunks. */
  deliver(): void {
    if (this.announce) {
      this.announce = false;
      this.emit("connect", this.socket);
    } else if (this.hasData()) {
      const chunk = this.received.slice(0, CHUNK_BYTES);
      this.received = this.received.slice(CHUNK_BYTES);
      this.program.charge(costs.byteCopied * chunk.length);
      this.emit("data", chunk);
    } else if (this.wireState === "closed") {
      this.isOver = true;
      if (this.error) this.emit("error", this.error);
      this.emit("end");
      this.emit("close", this.error !== undefined);
    }
  }

  /** Espruino holds data back until something listens for it. */
  private hasData(): boolean {
    return this.received !== "" && !this.ended && this.listeners.has("data");
  }

  private become(state: "open" | "closed"): void {
    const wasDialling = this.wireState === "dialling";
    this.wireState = state;
    if (wasDialling) this.unblock();
  }

  /** All that a callback has written leaves in one piece. */
  private send(): void {
    if (this.wireState !== "open" || !this.unsent) return;
    const bytes = bytesOf(this.unsent);
    this.unsent = "";
    this.wire?.write(bytes);
  }

  private emit(event: string, value?: unknown): void {
    for (const listener of this.listeners.get(event) ?? []) listener(value);
  }
}
