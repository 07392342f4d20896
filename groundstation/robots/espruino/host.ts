import type { Clock } from "../../base/clock.ts";

/** The robot's end of a TCP connection. */
export interface TcpSocket {
  write(bytes: Uint8Array): void;
  close(): void;
}

/** A `close` without an `open` is a refused connection. */
export interface TcpEvents {
  open(): void;
  data(bytes: Uint8Array): void;
  close(): void;
}

/** What is wired to a board's pins. */
export interface PinWorld {
  /** `level` is the share of the time for which the pin is high. */
  write(pin: number, level: number): void;
  read(pin: number): boolean;
  /** Takes the one listener for the edges on input pins, with their times on the clock. */
  listen(hear: (pin: number, isHigh: boolean, time: number) => void): void;
}

/** The Wi-Fi around a board. */
export interface Radio {
  /** Whether such a network is in reach now. Each character is one byte. */
  accepts(name: string, password: string): boolean;
  onAttempt?(): void;
  hasBluetooth?: boolean;
  /** Whether the board runs Espruino's master, which tries again only in station mode. */
  isMaster?: boolean;
  /** The sandbox adds the details of each Wi-Fi event, which Espruino never frees. */
  leaked?: object[];
  /** The sandbox keeps these up to date. */
  telnet?: boolean;
  powersave?: string;
  /** With "ap" in it, the board is an open access point. */
  mode?: "off" | "ap" | "sta" | "sta+ap";
}

/** The world around a sandbox. */
export interface SandboxHost {
  clock: Clock;
  /** Storage files by name. Each character is one byte. */
  storage: Record<string, string>;
  connect(host: string, port: number, events: TcpEvents): TcpSocket;
  print(line: string): void;
  /** An uncaught error. As on a board, timers and sockets go on. */
  crash(error: unknown): void;
  /** What `getTime()` reads at boot, in seconds. */
  uptime?: number;
  /** `process.env.BOARD`. Only the ESP32 builds have pins and Wi-Fi. The default is "LINUX". */
  board?: string;
  /** How many times as fast as an ESP32 it runs. The default is 1. */
  speed?: number;
  /** The free variables that it claims. */
  memory?: number;
  /** Whether `listening = true` has been typed at its console. */
  isListening?: boolean;
  pins?: PinWorld;
  /** With one, connections fail until the board has joined it. */
  radio?: Radio;
}
