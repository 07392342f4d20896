/** An ESP32's projected speed. A loop is one turn of `for (var i = 0; i < n; i++);` inside a function. */
export const LOOPS_PER_SECOND = 4000;

/** Work is counted in whole ticks, as Node adds small integers fastest. */
export const TICKS_PER_LOOP = 1000;

/** In ticks. A least-squares fit to programs timed on the Linux build of Espruino 2v29, with their code in RAM. */
export const costs = {
  /** Espruino reads through all code, even what it skips. */
  character: 10,
  token: 20,
  /** Skipped code is also parsed, unless it is inside braces. */
  parsedToken: 20,
  variable: 30,
  /** A lookup walks each scope's list of names, from the innermost scope out. */
  namePassed: 5,
  scopePassed: 20,
  global: 200,
  literal: 40,
  operator: 100,
  assignment: 100,
  declaration: 100,
  blockScope: 200,
  member: 200,
  builtInMember: 300,
  index: 200,
  call: 300,
  functionEntry: 600,
  parameter: 100,
  closure: 600,
  element: 150,
  construction: 2000,
  loopTurn: 100,
  /** Handing a timer or a socket's event to its callback. */
  event: 3000,
  /** Native work, by size. */
  byteCopied: 10,
  elementCopied: 50,
  jsonCharacter: 50,
};
