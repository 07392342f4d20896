// An Espruino program that lets the console call the update's functions.
import { confirmProgram, describeProgram, receivePart } from "../../../../firmware/update.ts";

describeProgram();
require("Storage").call = (name, value) => {
  try {
    return { confirmProgram, describeProgram, receivePart }[name](value);
  } catch (refusal) {
    return refusal;
  }
};
