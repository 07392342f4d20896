// An Espruino program. It reads each input in all three ways, and prints what it read, encoded again.
import { decode, decodeFloat32s, encode, fixedFloats } from "../../../firmware/cbor.ts";
import { forEachInput, spell } from "./batch.ts";

const three = fixedFloats(3);

forEachInput((input) => {
  const value = decode(input);
  const floats = decodeFloat32s(input);
  const fixed = three.read(input);
  if (fixed) three.values.set(fixed);
  const again = [value === undefined ? "" : encode(value), floats ? encode(floats) : "", fixed ? three.write() : ""];
  print(`[${again.map(spell).join(",")}]`);
});
quit();
