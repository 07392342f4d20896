/** When a signal rose, and when it last fell before that. */
export interface Edge {
  time: number;
  lastTime: number;
}

/** What the motors and encoders are wired to. Each function behaves like Espruino's own. */
export interface Pins {
  analog(pin: number, duty: number, options: { freq: number }): void;
  digital(pin: number, level: number): void;
  mode(pin: number, mode: "output" | "input_pullup"): void;
  watch(
    listener: (edge: Edge) => void,
    pin: number,
    options: { repeat: true; edge: "rising"; debounce: number },
  ): unknown;
  /** Ends a watch, given what `watch` returned. */
  unwatch?(id: unknown): void;
}

export function chipPins(): Pins {
  return { analog: analogWrite, digital: digitalWrite, mode: pinMode, watch: setWatch, unwatch: clearWatch };
}

/** Writing alone does not make an output of a pin that Espruino takes for a button. */
export function holdHigh(pins: Pins, pin: number): void {
  pins.digital(pin, 1);
  pins.mode(pin, "output");
}
