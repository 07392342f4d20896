import { createInterface } from "node:readline";
import { InputError } from "../../base/errors.ts";

export interface Asker {
  ask(question: string): Promise<string>;
  close(): void;
}

/** Asks on standard error, and takes the answers from standard input, which may be a pipe. */
export function openAsker(): Asker {
  let lines: AsyncIterator<string> | undefined;
  return {
    ask: async (question) => {
      lines ??= createInterface({ input: process.stdin, terminal: false })[Symbol.asyncIterator]();
      process.stderr.write(`${question} `);
      const { done, value } = await lines.next();
      if (!process.stdin.isTTY) process.stderr.write("\n");
      if (done) throw new InputError("the input ended before that question was answered");
      return value;
    },
    close: () => void (lines && process.stdin.destroy()),
  };
}
