// An Espruino program. It solves the problems in Storage, and prints each trajectory with the least seconds that it took.
import { decode } from "../../firmware/cbor.ts";
import { solve } from "./solve.ts";

const storage = require("Storage");
const repeats = Number(storage.read("repeats"));

function leastTime(work) {
  let least = Infinity;
  for (let repeat = 0; repeat < repeats; repeat++) {
    const began = getTime();
    work();
    least = Math.min(least, getTime() - began);
  }
  return least;
}

function report(index) {
  const problem = decode(E.toFlatString(storage.read(`p${index}`)));
  const seconds = leastTime(() => solve(problem));
  print(JSON.stringify({ knots: solve(problem).join(","), seconds }));
}

for (let index = 0; storage.read(`p${index}`); index++) report(index);
quit();
