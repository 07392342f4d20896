// What the firmware uses of Espruino 2v29 and @types/espruino, which describes 1v95, lacks.

declare namespace E {
  /** The same text in one piece of memory, if there is room for that. */
  function toFlatString(text: string): string | undefined;
  function enableWatchdog(seconds: number, isAutomatic: boolean): void;
  function kickWatchdog(): void;
  function sum(values: Float32Array | Float64Array): number;
  /** The bytes of a buffer, or one byte for each number, as a binary string. */
  // biome-ignore lint/suspicious/noShadowRestrictedNames: Espruino named it.
  function toString(...parts: (ArrayBufferLike | string | number | number[])[]): string;
}

interface Socket {
  on(event: "data", listener: (chunk: string) => void): void;
  on(event: "close" | "error", listener: () => void): void;
  removeAllListeners(event: "data"): void;
  write(data: string): void;
  end(): void;
}

declare function require(name: "net"): { connect(to: { host: string; port: number }, onOpen: () => void): Socket };
declare function require(name: "Storage"): {
  read(file: string): string | undefined;
  readJSON(file: string, quiet: true): unknown;
  /** With a size, it makes a file that further calls fill in. */
  write(file: string, text: string, offset?: number, size?: number): void;
  erase(file: string): void;
  getStats(): { freeBytes: number; trashBytes: number };
};
declare function require(name: "crypto"): { SHA256(text: string): ArrayBuffer };
declare namespace process {
  function on(event: "uncaughtException", listener: (error: unknown) => void): void;
  const env: { BOARD: string };
  function memory(): { free: number };
}

declare const global: { listening?: boolean };
declare function print(...values: unknown[]): void;
declare function load(): void;
declare function setTimeout(run: string | (() => void), milliseconds: number): unknown;
declare function setTimeout<Values extends unknown[]>(
  run: (...values: Values) => void,
  milliseconds: number,
  ...values: Values
): unknown;
declare function setInterval(run: () => void, milliseconds: number): unknown;
declare function clearInterval(timer: unknown): void;
