// The built-ins that firmware may use: Espruino has them, and they behave as in Node.
// The build refuses all others, and the sandbox removes them.

const words = (text: string): string[] => text.trim().split(/\s+/);

export const typedArrays = words(
  "Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array Float32Array Float64Array",
);

export const languageGlobals = [
  ...typedArrays,
  ...words(`undefined NaN Infinity isFinite isNaN parseFloat parseInt
    Array ArrayBuffer Boolean DataView Error JSON Math Number Object String`),
];

/** `quit` is on the Linux build only. */
export const runtimeGlobals = words(
  "Date E console global process require print quit atob load getTime setTimeout setInterval clearTimeout clearInterval",
);

/** For board files. The sandbox has those for digital pins, PWM and watches. */
export const hardwareGlobals = words(
  "Pin pinMode analogRead analogWrite digitalRead digitalWrite digitalPulse setWatch clearWatch getSerial peek32",
);
export const esp32Globals = ["ESP32", "NRF", ...Array.from({ length: 49 }, (_, pin) => `D${pin}`)];

export const modules = words("net Storage Wifi TelnetServer crypto");

/** A global that is not listed here has no members that firmware may use. */
export const staticMembers: Record<string, string[]> = {
  Array: ["isArray"],
  Date: ["now"],
  E: words("clip sum toArrayBuffer toFlatString toString toUint8Array enableWatchdog kickWatchdog on reboot"),
  JSON: words("parse stringify"),
  Math: words(`E LN10 LN2 LOG10E LOG2E PI SQRT1_2 SQRT2
    abs acos asin atan atan2 ceil cos exp floor log max min pow random sign sin sqrt tan`),
  Number: words("MAX_VALUE MIN_VALUE NEGATIVE_INFINITY NaN POSITIVE_INFINITY"),
  Object: words("assign create entries fromEntries keys values"),
  String: ["fromCharCode"],
  console: ["log"],
  global: ["listening"],
  process: ["env", "memory", "on"],
};

const listMethods = words("every fill find findIndex forEach includes indexOf join map reduce reverse some");

export const methods = {
  Array: [...listMethods, ...words("concat filter pop push shift splice toString unshift")],
  TypedArray: [...listMethods, ...words("set subarray")],
  ArrayBuffer: [],
  DataView: words("Int8 Uint8 Int16 Uint16 Int32 Uint32 Float32 Float64").flatMap((type) => [
    `get${type}`,
    `set${type}`,
  ]),
  String: words(`charAt charCodeAt concat endsWith includes indexOf lastIndexOf padEnd padStart repeat split
    startsWith substr substring toLowerCase toString toUpperCase trim valueOf`),
  Number: words("toFixed toString valueOf"),
  Function: words("apply bind call toString"),
  Object: words("hasOwnProperty toString valueOf"),
} satisfies Record<string, string[]>;

/** The prototype of each kind of value in `methods`, in the context whose global object is given. */
export function prototypesOf(global: typeof globalThis): Record<keyof typeof methods, object> {
  return {
    Array: global.Array.prototype,
    TypedArray: Object.getPrototypeOf(global.Uint8Array.prototype),
    ArrayBuffer: global.ArrayBuffer.prototype,
    DataView: global.DataView.prototype,
    String: global.String.prototype,
    Number: global.Number.prototype,
    Function: global.Function.prototype,
    Object: global.Object.prototype,
  };
}

export function methodNames(prototype: object): string[] {
  return Object.entries(Object.getOwnPropertyDescriptors(prototype))
    .filter(([name, { value }]) => name !== "constructor" && typeof value === "function")
    .map(([name]) => name);
}
