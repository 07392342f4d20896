// Lists what a Giveway offers. v1/surface.json is what these functions gave for the first release.

/** Each export's kind, and of an enum the members' values. */
export const valuesOf = (module: object) =>
  Object.fromEntries(
    Object.entries(module).map(([name, value]) => [
      name,
      typeof value === "object"
        ? Object.fromEntries(Object.entries(value).filter(([, member]) => typeof member === "number"))
        : typeof value,
    ]),
  );

/** A command's arguments and flags by its `--help`, such as `argument 0`, `--out <>` and `--runtime node`. */
export function usageOf(help: string): string[] {
  const given = help.split("\n")[0].match(/[<[](?!options|command)[^ ]+/g) ?? [];
  const args = given.flatMap((word, at) => [
    `argument ${at}`,
    ...(word.startsWith("[") ? [`argument ${at} may be left out`] : []),
    ...(word.includes("...") ? [`argument ${at} may be repeated`] : []),
  ]);
  const entries = help
    .split("\nOptions:\n")[1]
    .split("\n\n")[0]
    .split(/\n(?= {2}-)/);
  const flags = entries.flatMap((entry) => {
    const [, short, flag, value] = /^ {2}(?:(-\w), )?(--[\w-]+)(?: (<\S+>))?/.exec(entry);
    const choices = /choices:([^)]*?)(?:default:|\))/.exec(entry)?.[1].match(/[\w-]+/g) ?? [];
    const takes = value === undefined ? "" : value.includes("...") ? " <...>" : " <>";
    return [...(short ? [short] : []), flag + takes, ...choices.map((choice) => `${flag} ${choice}`)];
  });
  return [...args, ...flags];
}

/** The path of every key, such as `robots[].position.x`, and again with its value's type unless that is `null`. */
export function keysOf(value: unknown, path = ""): string[] {
  if (value === null) return [];
  if (Array.isArray(value))
    return [...new Set([`${path}: list`, ...value.flatMap((item) => keysOf(item, `${path}[]`))])];
  if (typeof value !== "object") return [`${path}: ${typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => {
    const next = path ? `${path}.${key}` : key;
    return [next, ...keysOf(inner, next)];
  });
}
