// An Espruino program. Its inputs are chunks, and an empty one ends a stream. It prints each stream's events.
import { createReader } from "../../../firmware/mqtt-reader.ts";
import { forEachInput, spell } from "./batch.ts";

/** The reader takes a packet in each turn of the event loop, and no stream has as many packets as this. */
const TURNS_TO_FINISH = 40;

const chunks = [];
let events = [];
let turns = 0;

const listener = (payload, topic) => events.push(`["${topic}",${spell(payload)}]`);
const listeners = Object.assign(Object.create(null), { a: listener, "giveway/1/lab/r1/fix": listener });
const newReader = () =>
  createReader(listeners, {
    control: (type, lastByte) => events.push(`[${type},${lastByte}]`),
    broken: () => events.push('"broken"'),
  });
let read = newReader();

const feed = () => {
  if (chunks[0]) read(chunks.shift());
  else if (++turns === TURNS_TO_FINISH) {
    print(`[${events.join(",")}]`);
    events = [];
    turns = 0;
    read = newReader();
    chunks.shift();
  }
  if (chunks.length) setTimeout(feed, 0);
  else quit();
};

forEachInput((chunk) => chunks.push(chunk));
feed();
