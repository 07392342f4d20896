// What each chip's pins can do under Espruino 2v29. docs/reference/boards.md says where each fact comes from.

export const CHIP_NAMES = ["esp32", "esp32-s3", "esp32-c3", "linux"] as const;
export type ChipName = (typeof CHIP_NAMES)[number];

/** A motor's two direction pins, then its PWM or enable pin; and its encoder's pin. */
export interface DefaultWiring {
  pins: [number, number, number];
  encoder: number;
}

export interface Chip {
  title: string;
  /** The values of `process.env.BOARD` in Espruino's builds for it. */
  builds: string[];
  pins: number[];
  /** Pins that a robot must leave alone, by what they do. */
  reserved: Record<string, number[]>;
  inputOnly: number[];
  /** `analogWrite` takes these for the DAC. */
  noPwm: number[];
  unwatchable: number[];
  /** Espruino's digital calls refuse these, and a motor is braked with those. */
  noDigital: number[];
  /** Espruino pulls these up at boot and at every reset. */
  pulledUp: number[];
  /** The chip itself pulls these up, before Espruino starts. */
  highAtPowerOn: number[];
  /** How many pins can have PWM at `STANDARD_FREQUENCY`, and at any other. */
  channels: { standard: number; other: number };
  left: DefaultWiring;
  right: DefaultWiring;
}

/** Hertz. */
export const STANDARD_FREQUENCY = 5000;

const span = (first: number, last: number): number[] => Array.from({ length: last - first + 1 }, (_, at) => first + at);

const FLASH = "is wired to the flash memory";
const CONSOLE = "carries the serial console";
const USB = "carries USB";
const STRAPPING = "is a strapping pin, whose level at power-on decides how the chip boots";

// Espruino treats the S3's pins as it does the first ESP32's.
const XTENSA = {
  noPwm: [25, 26],
  noDigital: span(40, 48),
  unwatchable: span(6, 12),
  pulledUp: [0, ...span(12, 15), 18, 19, 21, 22, ...span(25, 27), ...span(34, 39)],
  channels: { standard: 5, other: 3 },
};

export const chips: Record<ChipName, Chip> = {
  esp32: {
    ...XTENSA,
    title: "ESP32",
    builds: ["ESP32", "ESP32_IDF4"],
    pins: [...span(0, 19), ...span(21, 23), ...span(25, 27), ...span(32, 39)],
    reserved: { [FLASH]: span(6, 11), [CONSOLE]: [1, 3], [STRAPPING]: [0, 2, 5, 12, 15] },
    inputOnly: span(34, 39),
    highAtPowerOn: [14],
    left: { pins: [18, 19, 4], encoder: 32 },
    right: { pins: [21, 22, 23], encoder: 33 },
  },
  "esp32-s3": {
    ...XTENSA,
    title: "ESP32-S3",
    builds: ["ESP32S3_IDF4"],
    pins: [...span(0, 21), ...span(26, 48)],
    reserved: { [FLASH]: span(26, 32), [CONSOLE]: [43, 44], [USB]: [19, 20], [STRAPPING]: [0, 3, 45, 46] },
    inputOnly: [],
    // Espruino has events for the first 40 pins only.
    unwatchable: [...XTENSA.unwatchable, ...span(40, 48)],
    highAtPowerOn: [39],
    left: { pins: [4, 5, 16], encoder: 1 },
    right: { pins: [6, 7, 17], encoder: 2 },
  },
  "esp32-c3": {
    title: "ESP32-C3",
    builds: ["ESP32C3_IDF4"],
    pins: span(0, 21),
    reserved: { [FLASH]: span(11, 17), [CONSOLE]: [20, 21], [USB]: [18, 19], [STRAPPING]: [2, 8, 9] },
    inputOnly: [],
    noPwm: [],
    noDigital: [],
    unwatchable: [18, 19],
    // Espruino takes it for a button.
    pulledUp: [0],
    highAtPowerOn: [6],
    // The chip has six channels, and Espruino numbers those for other frequencies from the sixth.
    channels: { standard: 5, other: 1 },
    left: { pins: [1, 3, 7], encoder: 0 },
    right: { pins: [4, 5, 10], encoder: 6 },
  },
  // Its pins are stand-ins, so that a fleet file for any chip can be rehearsed as it is.
  linux: {
    title: "desktop interpreter",
    builds: ["LINUX"],
    pins: span(0, 48),
    reserved: {},
    inputOnly: [],
    noPwm: [],
    noDigital: [],
    unwatchable: [],
    pulledUp: [],
    highAtPowerOn: [],
    channels: { standard: Infinity, other: Infinity },
    left: { pins: [18, 19, 4], encoder: 32 },
    right: { pins: [21, 22, 23], encoder: 33 },
  },
};
