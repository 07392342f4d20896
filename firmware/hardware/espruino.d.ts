// What the boards use of Espruino 2v29's ESP32 port. Its functions take a pin's number as well as a `Pin`.

declare function analogWrite(pin: number, duty: number, options: { freq: number }): void;
declare function digitalWrite(pin: number, level: number): void;
declare function peek32(address: number): number;
declare function pinMode(pin: number, mode: "output" | "input_pullup"): void;
declare function setWatch(
  listener: (edge: { time: number; lastTime: number }) => void,
  pin: number,
  options: { repeat: true; edge: "rising"; debounce: number },
): number;
declare function clearWatch(id: unknown): void;

declare function require(name: "Wifi"): {
  on(event: string, listener: (details: { [key: string]: unknown }) => void): void;
  connect(name: string, options: { password: string }): void;
  stopAP(): void;
  getIP(): { ip?: string };
  setConfig(settings: { powersave: "none" }): void;
};
declare function require(name: "TelnetServer"): { setOptions(options: { mode: "off" }): void };

declare namespace E {
  function on(event: "kill", listener: () => void): void;
  function reboot(): void;
}
