// Import this before a firmware module, to run that module in Node as it is.
import { binaryTools } from "../../groundstation/robots/espruino/binary.ts";

Object.assign(globalThis, { E: binaryTools({ realm: globalThis, charge: () => {} }) });
