import { InputError } from "../../base/errors.ts";
import type { Operator } from "./rig.ts";

const MOST_TRIES = 5;

async function askUntil<Answer>(
  guide: Operator,
  question: string,
  hint: string,
  read: (text: string) => Answer | undefined,
): Promise<Answer> {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const answer = read((await guide.ask(question)).trim().toLowerCase());
    if (answer !== undefined) return answer;
    guide.say(hint);
  }
  throw new InputError(`no usable answer in ${MOST_TRIES} tries to: ${question}`);
}

/** The start of a choice will do. */
export function askChoice<Choice extends string>(
  guide: Operator,
  question: string,
  choices: Choice[],
): Promise<Choice> {
  return askUntil(guide, `${question} (${choices.join(", ")})`, `Answer ${choices.join(" or ")}.`, (text) => {
    const meant = choices.filter((choice) => choice.startsWith(text) || text === `${choice}s`);
    return meant.length === 1 ? meant[0] : undefined;
  });
}

/** `units` are the unit's name and its signs, any of which may follow the number. */
export function askNumber(
  guide: Operator,
  question: string,
  units: string[],
  least: number,
  most: number,
): Promise<number> {
  const hint = `Answer with a number of ${units[0]}, from ${Math.ceil(least)} to ${Math.floor(most)}.`;
  return askUntil(guide, question, hint, (text) => {
    const [, digits, unit] = /^(\d+(?:[.,]\d+)?)\s*(.*)$/.exec(text) ?? [];
    if (!digits || (unit && !units.includes(unit))) return undefined;
    const value = Number(digits.replace(",", "."));
    return value >= least && value <= most ? value : undefined;
  });
}
