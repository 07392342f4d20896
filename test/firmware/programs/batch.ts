// For Espruino programs that work through a batch of binary strings. The other half is ../run-batch.ts.

/** Calls `take` with each input in Storage, where it follows its length in two bytes. */
export function forEachInput(take) {
  const all = require("Storage").read("inputs");
  for (let at = 0; at < all.length; ) {
    const length = all.charCodeAt(at) * 256 + all.charCodeAt(at + 1);
    // Joining moves it into RAM, where a socket's data would be.
    take(["", all.substr(at + 2, length)].join(""));
    at += 2 + length;
  }
}

/** A binary string as printable text. */
export const spell = (text) => `[${text ? new Uint8Array(E.toArrayBuffer(text)).join(",") : ""}]`;
