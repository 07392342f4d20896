// A port, through the `espruino` package. That keeps globals, logs all that it sends, and throws from callbacks, so it
// gets a process of its own, whose output goes nowhere.
import Module, { createRequire } from "node:module";
import { paced } from "./paced.ts";
import type { PortEvent, PortInfo } from "./port.ts";

const BAUD_RATE = 115200;
const DEVICES = ["Node Serial", "Node Socket"];
/** It would scan for Bluetooth devices if it found these. */
const SHUNNED = /noble|node-ble|peerjs|^websocket/;

interface Device {
  name: string;
  getPorts(give: (ports: PortInfo[] | undefined) => void): void;
}

interface Tools {
  Config: Record<string, unknown>;
  callProcessor(event: string, data: unknown, next?: (data: unknown) => void): void;
  Core: {
    Serial: {
      devices: Device[];
      getPorts(give: (ports: PortInfo[]) => void): void;
      startListening(take: (bytes: ArrayBuffer) => void): void;
      open(port: string, opened: (status: unknown) => void, closed: () => void): void;
      setSlowWrite(isOn: boolean, force: boolean): void;
      write(text: string, showsStatus: boolean): void;
    };
  };
}

const tell = (event: PortEvent): void => void process.send?.(event);
const fail = (cause: unknown): void => tell({ closed: String(cause) });

function loadTools(): Tools {
  const loader = Module as unknown as { _load(name: string, ...rest: unknown[]): unknown };
  const load = loader._load;
  loader._load = (name, ...rest) => {
    if (SHUNNED.test(name)) throw new Error("not wanted");
    return load(name, ...rest);
  };
  createRequire(import.meta.url)("espruino").init(() => {});
  const tools = (globalThis as unknown as { Espruino: Tools }).Espruino;
  // Its plugins would look the board up on the web.
  tools.callProcessor = (_event, data, next) => next?.(data);
  const { devices } = tools.Core.Serial;
  devices.splice(0, devices.length, ...devices.filter(({ name }) => DEVICES.includes(name)));
  tools.Config.BAUD_RATE = BAUD_RATE;
  return tools;
}

function open({ Core: { Serial } }: Tools, port: string): void {
  const isSocket = port.startsWith("tcp://");
  const device = Serial.devices.find(({ name }) => name === DEVICES[isSocket ? 1 : 0]);
  if (!device) throw new Error("the serialport package is not installed");
  // It opens only what it has listed, and lists no link or pseudo-terminal.
  for (const each of Serial.devices) each.getPorts = (give) => give(each === device ? [{ path: port }] : []);
  // It tells of a socket's error in no other way.
  console.error = (...words) => fail(/"code":"(\w+)"/.exec(words.join(" "))?.[1] ?? words.join(" "));
  Serial.startListening((bytes) => tell({ data: Buffer.from(bytes).toString("latin1") }));
  const opened = (status: unknown): void => {
    // Each line is answered before the next is sent, so the package need not dawdle.
    Serial.setSlowWrite(false, true);
    if (status) tell({ opened: true });
    else fail("it cannot be opened");
  };
  Serial.open(port, opened, () => fail("it was closed"));
  const write = (text: string): void => Serial.write(text, false);
  process.on("message", isSocket ? write : paced(write));
}

process.on("uncaughtException", (error) => fail(error.message)).on("disconnect", () => process.exit());
const tools = loadTools();
const [port] = process.argv.slice(2);
tools.Config.SERIAL_IGNORE = "";
if (port === undefined) tools.Core.Serial.getPorts((ports) => tell({ ports }));
else open(tools, port);
