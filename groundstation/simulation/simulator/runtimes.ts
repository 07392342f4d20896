// The two ways to run the firmware: in a sandbox that is as slow as an ESP32, or on a real interpreter.
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import type { Clock } from "../../base/clock.ts";
import type { TcpEvents, TcpSocket } from "../../robots/espruino/host.ts";
import { startInterpreter } from "../../robots/espruino/interpreter.ts";
import { type CompiledBundle, compile, Sandbox } from "../../robots/espruino/sandbox.ts";

/** What one robot's program is connected to. */
export interface Harness {
  /** Its Storage files, given the address at which it will find the broker. */
  files(host: string, port: number): Record<string, string>;
  connect(events: TcpEvents): TcpSocket;
  print(line: string): void;
  crash(reason: string): void;
  /** What the robot's clock reads at boot, where that can be chosen. */
  uptime: number;
  /** The free variables that a sandbox claims. */
  memory?: number;
  /** How many times as fast as an ESP32 a sandbox runs. */
  speed?: number;
}

/** A robot's running program. Only a sandbox can shift its clock, freeze, and count its work. */
export interface Running {
  stop(): Promise<void>;
  shiftClock?(seconds: number): void;
  freeze?(): void;
  loops?(): number;
}

export type Runtime = (harness: Harness) => Promise<Running>;

/** Kept from one simulation to the next, as metering a bundle and warming it up take as long as a short mission. */
let compiled: { firmware: string; program: CompiledBundle } | undefined;

export function sandboxRuntime(firmware: string, clock: Clock): Runtime {
  if (compiled?.firmware !== firmware) compiled = { firmware, program: compile(firmware) };
  const { program } = compiled;
  return async ({ files, connect, print, crash, uptime, memory, speed }) => {
    const sandbox = new Sandbox(program, {
      clock,
      storage: files("broker", 1883),
      connect: (_host, _port, events) => connect(events),
      print,
      crash: (error) => crash(String(error)),
      uptime,
      memory,
      speed,
    });
    return {
      stop: async () => sandbox.stop(),
      freeze: () => sandbox.freeze(),
      loops: () => sandbox.loops,
      shiftClock: (seconds) => {
        sandbox.clockError += seconds;
      },
    };
  };
}

/** Each interpreter reaches the broker through a loopback port of its own, where faults can be applied. */
export function interpreterRuntime(firmware: string): Runtime {
  return async ({ files, connect, print, crash }) => {
    const relay = createServer({ noDelay: true }, (socket) => {
      const wire = connect({ open: () => {}, data: (bytes) => socket.write(bytes), close: () => socket.destroy() });
      socket.on("data", wire.write).on("close", wire.close);
      // A close follows every error.
      socket.on("error", () => {});
    }).unref();
    await once(relay.listen(0, "127.0.0.1"), "listening");
    const interpreter = startInterpreter({
      files: { ...files("127.0.0.1", (relay.address() as AddressInfo).port), firmware },
      run: "firmware",
      onLine: print,
      onExit: (reason) => crash(`its interpreter ended with ${reason}`),
    });
    return {
      stop: async () => {
        await interpreter.stop();
        relay.close();
      },
    };
  };
}
