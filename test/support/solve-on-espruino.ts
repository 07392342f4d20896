// An Espruino program. It solves the problems in Storage, and prints each trajectory with the loops that it took.
import { decode } from "../../firmware/cbor.ts";
import { solve } from "./solve.ts";

const storage = require("Storage");

/** Only the benchmark supplies `timeLoop`. */
function timeInLoops(work) {
  const loops = [];
  while (storage.timeLoop && loops.length < 21) {
    const began = getTime();
    work();
    loops.push((getTime() - began) / storage.timeLoop(3000));
  }
  return loops;
}

function report(index) {
  const problem = decode(E.toFlatString(storage.read(`p${index}`)));
  print(JSON.stringify({ knots: solve(problem).join(","), loops: timeInLoops(() => solve(problem)) }));
}

for (let index = 0; storage.read(`p${index}`); index++) report(index);
quit();
