/** The USB console of an S3 or a C3 holds 128 bytes, and drops what comes on top before it has been emptied. */
const PIECE_BYTES = 64;
/** About what a piece takes on a serial line anyway. */
const PAUSE_MILLISECONDS = 5;

/** The same writer, fed in small pieces with a pause after each. */
export function paced(write: (text: string) => void): (text: string) => void {
  let waiting = "";
  let isBusy = false;
  const next = (): void => {
    isBusy = waiting !== "";
    if (!isBusy) return;
    write(waiting.slice(0, PIECE_BYTES));
    waiting = waiting.slice(PIECE_BYTES);
    setTimeout(next, PAUSE_MILLISECONDS);
  };
  return (text) => {
    waiting += text;
    if (!isBusy) next();
  };
}
