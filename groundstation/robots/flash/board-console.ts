import { randomBytes } from "node:crypto";
import { MissionError } from "../../base/errors.ts";
import type { Port } from "./port.ts";
import { hashOf, PART_BYTES } from "./program.ts";

/** Seconds: for an answer, which may have to wait for the flash to be compacted; for that to a part of a file; and for each greeting. */
const [ANSWER, WRITTEN, GREETING] = [20, 5, 1.5];
/** To open its port resets many boards, and a program may be stuck in a blocking connect(). After a line that was cut short, the first one is lost. */
const [GREETINGS, GREETINGS_AGAIN] = [14, 4];
const TRIES = 3;
/** Ctrl-C empties the input line. A line that starts with DLE is neither echoed nor kept in the history. */
const [CTRL_C, DLE] = ["\x03", "\x10"];

/** Anything goes to a board in base64, so that nothing in it can be taken for code or a control character. */
const quoted = (text: string): string => `atob("${Buffer.from(text, "latin1").toString("base64")}")`;

/** Espruino's console. What the board prints is never shown, as it may quote a secret. */
export class BoardConsole {
  constructor(readonly port: Port) {}

  async greet(): Promise<void> {
    if (!(await this.answers(GREETINGS)))
      throw new MissionError("no Espruino answers there; is it installed on the board, and is this the board's port?");
  }

  /** The value of an expression, by way of JSON. `doing` names it for an error. A serial line loses a byte now and then, so it may be sent again. */
  async evaluate<Value>(expression: string, doing: string, seconds = ANSWER): Promise<Value> {
    let answer = await this.exchange(expression, seconds);
    for (let tries = 1; !answer && tries < TRIES && (await this.answers(GREETINGS_AGAIN)); tries++)
      answer = await this.exchange(expression, ANSWER);
    if (!answer) throw new MissionError(`the board stopped answering while ${doing}`);
    if (answer.error !== undefined)
      throw new MissionError(`the board failed while ${doing}: ${answer.error.replace(/[^ -~]/g, "?")}`);
    return answer.value as Value;
  }

  /** Writes a Storage file, and checks its hash. It may take several tries. */
  async store(name: string, text: string, onProgress?: (share: number) => void): Promise<void> {
    for (let tries = 1; ; tries++) {
      try {
        return await this.storeOnce(name, text, onProgress);
      } catch (error) {
        if (tries === TRIES || !(await this.answers(GREETINGS_AGAIN))) throw error;
      }
    }
  }

  private async storeOnce(name: string, text: string, onProgress?: (share: number) => void): Promise<void> {
    const [storage, file] = ['require("Storage")', JSON.stringify(name)];
    for (let offset = 0; offset < text.length; offset += PART_BYTES) {
      const part = quoted(text.slice(offset, offset + PART_BYTES));
      await this.evaluate(`${storage}.write(${file},${part},${offset},${text.length})`, `writing ${name}`, WRITTEN);
      onProgress?.(Math.min(1, (offset + PART_BYTES) / text.length));
    }
    const hash = await this.evaluate(
      `btoa(E.toString(require("crypto").SHA256(${storage}.read(${file}))))`,
      `checking ${name}`,
    );
    if (hash !== hashOf(text)) throw new MissionError(`${name} was damaged on its way; try another cable`);
  }

  /** For what ends the console's session, such as `reset()`. */
  tell(statement: string): void {
    this.port.write(`${DLE}${statement}\n`);
  }

  private async answers(greetings: number): Promise<boolean> {
    for (let tries = 0; tries < greetings; tries++) if (await this.exchange("1", GREETING, CTRL_C)) return true;
    return false;
  }

  private async exchange(
    expression: string,
    seconds: number,
    prefix = "",
  ): Promise<{ value?: unknown; error?: string } | undefined> {
    const tag = randomBytes(3).toString("hex");
    const attempt = `(function(){try{return{value:${expression}}}catch(e){return{error:""+e}}})()`;
    this.port.write(`${prefix}${DLE}print("<${tag} "+btoa(JSON.stringify(${attempt}))+">")\n`);
    const match = await this.port.expect(new RegExp(`<${tag} ([A-Za-z0-9+/=]+)>`), seconds);
    try {
      return match ? JSON.parse(Buffer.from(match[1], "base64").toString("latin1")) : undefined;
    } catch {
      return undefined;
    }
  }
}
