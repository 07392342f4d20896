import { centimetres, InputError } from "../../base/errors.ts";
import { readJson } from "../../base/input/read-json.ts";
import { judgePlan } from "../../model/plan-files/saved.ts";

export function runCheck(file: string, { json }: { json?: boolean }): void {
  if (/\.(ya?ml|mcap)$/i.test(file)) throw new InputError(`${file}: not a plan; giveway plan --out writes one`);
  const judgement = judgePlan(readJson(file));
  const { ok, faults, minClearance, minWallClearance } = judgement;
  const between = minClearance === null ? "" : `${centimetres(minClearance)} between robots, `;
  if (json) console.log(JSON.stringify(judgement));
  else if (ok) console.log(`${file} passes: least gap ${between}${centimetres(minWallClearance ?? 0)} to a wall`);
  for (const { message } of faults) console.error(`error: ${file}: ${message}`);
  process.exitCode = ok ? 0 : 1;
}
