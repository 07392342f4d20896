// What the station tells a robot of a program. docs/guides/flashing.md has the files.

/** The file BANK.seal. It is written last and erased first, so a bank without it counts as empty. */
export interface Seal {
  version: 1;
  /** The bank with the greater one runs. */
  serial: number;
  /** The program's SHA-256, in base64, and its first digits in hex. */
  hash: string;
  program: string;
  /** Giveway's version. */
  release: string;
}

/** One piece of an update. The last brings the seal. */
export interface UpdatePart {
  offset: number;
  size: number;
  text: string;
  seal?: Seal;
}
