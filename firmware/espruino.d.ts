// What the firmware uses of Espruino 2v29 and @types/espruino, which describes 1v95, lacks.

declare namespace E {
  /** The same text in one piece of memory, if there is room for that. */
  function toFlatString(text: string): string | undefined;
  function sum(values: Float32Array): number;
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
declare function require(name: "Storage"): { readJSON(file: string, quiet: true): unknown };
declare namespace process {
  function on(event: "uncaughtException", listener: (error: unknown) => void): void;
}

declare function print(...values: unknown[]): void;
declare function setTimeout(run: () => void, milliseconds: number): unknown;
declare function setInterval(run: () => void, milliseconds: number): unknown;
