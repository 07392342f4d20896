// What each column of a table holds, and in which unit.
import { show } from "./source.ts";
import { suggest } from "./suggest.ts";

export interface TableLayout {
  /** The numbers that make a place. */
  axes: string[];
  /** Whether a row may do without them. */
  isPlaceless?: boolean;
  /** The columns that it may have besides. */
  numbers: string[];
  texts: string[];
}

export interface TableLine {
  line: number;
  cells: string[];
}

export interface Column {
  key: string;
  /** How many of its unit make one of the scenario's. */
  divisor: number;
}

export type Refuse = (line: number, cause: string) => never;

export const NUMBER = /^[+\u2212-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
const NAME_OF_ID = /^(name|robot|robotid|robotname)$/;
const NAME_OF_NOTE = /^(|#|id|no\.?|nr\.?|index|name|label|notes?|comments?|description)$/;

const DEGREE = 180 / Math.PI;
const LENGTHS = { m: 1, metres: 1, meters: 1, cm: 100, mm: 1000 };
const TIMES = { s: 1, seconds: 1, ms: 1000 };
/** Of the columns that are no lengths. */
const UNITS: Record<string, Record<string, number>> = {
  heading: { rad: 1, radians: 1, deg: DEGREE, degrees: DEGREE, "°": DEGREE },
  maxSpeed: { "m/s": 1, "cm/s": 100, "mm/s": 1000 },
  maxAccel: { "m/s²": 1, "m/s2": 1, "m/s^2": 1 },
  maxTurnRate: { "rad/s": 1, "deg/s": DEGREE, "°/s": DEGREE },
  latency: TIMES,
  timeGap: TIMES,
  friction: {},
};

/** A heading's name in small letters, and its unit, as in `X (cm)` or `x_m`. */
function nameOf(heading: string): [string, string | undefined] {
  const parts = /^(.{1,40}?)\s?(?:[([]\s?(.{1,12}?)\s?[)\]]|[_/ ](m|cm|mm|rad|deg))$/i.exec(heading.trim());
  const name = (parts?.[1] ?? heading).toLowerCase().replace(/[\s_-]/g, "");
  return [name.replace(/^start(?=.$)/, ""), (parts?.[2] ?? parts?.[3])?.toLowerCase()];
}

export function isHeader(cells: string[]): boolean {
  const names = cells.map((cell) => nameOf(cell)[0]);
  return ["", "goal"].some((prefix) => names.includes(`${prefix}x`) && names.includes(`${prefix}y`));
}

/** Gives the columns, and the headings of those that are neither read nor plainly notes. */
export function readHeader(
  { line, cells }: TableLine,
  layout: TableLayout,
  refuse: Refuse,
): { columns: (Column | undefined)[]; skipped: string[] } {
  const { axes, numbers, texts, isPlaceless } = layout;
  const known = [...axes, ...numbers, ...texts];
  const longOnes = known.filter(({ length }) => length > 3);
  const columns = cells.map((heading): Column | undefined => {
    const [name, unit] = nameOf(heading);
    const key = known.find((one) => one.toLowerCase() === name);
    const meant = !key && name.length > 3 && suggest(name, longOnes);
    if (meant) refuse(line, `unknown column ${show(heading)}; did you mean "${meant}"?`);
    if (!key && name === "z") refuse(line, "a column z needs a map whose size has three numbers");
    if (!key || unit === undefined || texts.includes(key)) return key ? { key, divisor: 1 } : undefined;
    const units: Record<string, number> = UNITS[key] ?? LENGTHS;
    if (!Object.hasOwn(units, unit))
      refuse(
        line,
        `the column ${show(heading)} has a unit that is not read; it may have ${["none", ...Object.keys(units)].join(", ")}`,
      );
    return { key, divisor: units[unit] };
  });
  const other = cells.findIndex((heading) => NAME_OF_ID.test(nameOf(heading)[0]));
  if (other >= 0 && texts.includes("id") && !columns.some((column) => column?.key === "id"))
    columns[other] = { key: "id", divisor: 1 };
  for (const key of known) {
    const count = columns.filter((column) => column?.key === key).length;
    if (count > 1 || (count === 0 && axes.includes(key) && !isPlaceless))
      refuse(line, `the header needs one column ${key}, and has ${count}`);
  }
  return { columns, skipped: cells.filter((heading, at) => !columns[at] && !NAME_OF_NOTE.test(nameOf(heading)[0])) };
}

/** Without a header the rows hold just the axes, perhaps after a name. */
export function guessColumns(
  { line, cells }: TableLine,
  { axes, texts }: TableLayout,
  refuse: Refuse,
): (Column | undefined)[] {
  const columns = axes.map((key) => ({ key, divisor: 1 }));
  if (cells.length <= axes.length) return columns;
  if (cells.length > axes.length + 1 || NUMBER.test(cells[0]))
    refuse(
      line,
      `it is unclear which of these ${cells.length} cells are ${axes.join(", ")}; add a header, and with decimal commas separate the cells by semicolons`,
    );
  return [texts.includes("id") ? { key: "id", divisor: 1 } : undefined, ...columns];
}
