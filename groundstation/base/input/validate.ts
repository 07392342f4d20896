import * as z from "zod";
import { faultAt, type KeyPath, type Source, show, valueAt } from "./source.ts";
import { suggest } from "./suggest.ts";

const TYPE_NAMES: Record<string, string> = {
  number: "a number",
  string: "text",
  boolean: "true or false",
  array: "a list",
  object: "a set of keys and values",
};

/** The source's data, or the part of it `at` a place, as the schema's type. Throws the first fault. */
export function validate<Output>(schema: z.ZodType<Output>, source: Source, at: KeyPath = []): Output {
  let result: z.ZodSafeParseResult<Output>;
  try {
    result = schema.safeParse(valueAt(source.data, at), { error: describe });
  } catch (error) {
    // Zod passes its list of faults as arguments, which overflows the stack at around 100,000.
    if (error instanceof RangeError) throw faultAt(source, [], "too many values are of the wrong kind to list them");
    throw error;
  }
  if (result.success) return result.data;
  const { issues } = result.error;
  // A misspelt key also leaves the right one missing, and the spelling is the cause.
  const unknown = issues.find((issue) => issue.code === "unrecognized_keys");
  if (unknown) throw faultAt(source, [...at, ...unknown.path, unknown.keys[0]], unknown.message);
  throw faultAt(source, [...at, ...issues[0].path], issues[0].message);
}

/** An object that refuses other keys, and suggests the one that was meant. */
export function onlyKeys<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) => {
      if (issue.code !== "unrecognized_keys") return undefined;
      const meant = suggest(issue.keys[0], known);
      return meant ? `unknown key; did you mean "${meant}"?` : `unknown key; the keys here are ${known.join(", ")}`;
    },
  });
}

/** Words the fault of a value whose form is best shown by an example. */
export function mustBe(form: string): { error: (issue: { input?: unknown }) => string } {
  return { error: ({ input }) => expected(form, input) };
}

function expected(form: string, input: unknown): string {
  if (input === undefined) return `missing; it must be ${form}`;
  const isSplit =
    Array.isArray(input) &&
    /^(a point )?\[\w+, /.test(form) &&
    input.length > form.split(",").length &&
    input.every(Number.isInteger);
  const hasComma = isSplit || (typeof input === "string" && /^-?\d+,\d+$/.test(input));
  return `must be ${form}, not ${show(input)}${hasComma ? "; decimals need a point, as in 0.5" : ""}`;
}

function describe(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "invalid_type":
      return expected(TYPE_NAMES[issue.expected] ?? issue.expected, issue.input);
    case "too_small":
      return expected(`at least ${issue.minimum}`, issue.input);
    case "too_big":
      return expected(`at most ${issue.maximum}`, issue.input);
    case "invalid_value":
      return expected(
        new Intl.ListFormat("en-GB", { type: "disjunction" }).format(issue.values.map(String)),
        issue.input,
      );
    default:
      return undefined;
  }
}

/** Runs before validation, which would call such a file wrong when it is only ahead of this program. */
export function refuseNewer(source: Source, known: number): void {
  const version = valueAt(source.data, ["version"]);
  if (typeof version === "number" && version > known) {
    throw faultAt(source, ["version"], `version ${version} needs a newer Giveway; this one reads version ${known}`);
  }
}
