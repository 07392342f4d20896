/** An ESP32's projected speed. A loop is one turn of `for (var i = 0; i < n; i++);` inside a function. */
export const LOOPS_PER_SECOND = 4000;

/** Work is counted in whole ticks, as Node adds small integers fastest. */
export const TICKS_PER_LOOP = 1000;

/**
 * In ticks. A least-squares fit to small programs timed on the Linux build of Espruino 2v29, raised by 15% to err on
 * the slow side. Their code was in RAM: that build reads Storage through a file, where an ESP32 maps it into memory.
 */
export const costs = {
  /** Espruino reads through all code, even what it skips. */
  character: 8,
  token: 5,
  /** Skipped code is also parsed, unless it is inside braces. */
  parsedToken: 12,
  variable: 20,
  /** A lookup walks each scope's list of names, from the innermost scope out. */
  namePassed: 5,
  scopePassed: 130,
  literal: 170,
  string: 260,
  operator: 130,
  assignment: 260,
  declaration: 520,
  member: 60,
  /** Built-in members, `length` among them, are found only after a search of the prototypes has failed. */
  builtInMember: 1650,
  index: 190,
  call: 220,
  functionEntry: 950,
  parameter: 400,
  closure: 1270,
  /** Each value in an array or object literal. */
  element: 150,
  construction: 730,
  /** Finding a free run of memory for a typed array. */
  allocation: 6000,
  loopTurn: 245,
  /** Handing a timer or a socket's event to its callback. */
  event: 7000,
  /** Native work, by size. */
  byteCopied: 5,
  elementRead: 20,
  elementWritten: 170,
  jsonCharacter: 75,
};
