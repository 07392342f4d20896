// An Espruino program. It reads each input in all three ways, and prints what it read, encoded again.
import { decode, decodeFloat32s, encode, floatsReader } from "../../../firmware/cbor.ts";
import { forEachInput, spell } from "./batch.ts";

const readThree = floatsReader(3);

forEachInput((input) => {
  const value = decode(input);
  const floats = decodeFloat32s(input);
  const fixed = readThree(input);
  const again = [value === undefined ? "" : encode(value), floats ? encode(floats) : "", fixed ? encode(fixed) : ""];
  print(`[${again.map(spell).join(",")}]`);
});
quit();
