// A table of places from a CSV file, as a spreadsheet or a script saves it.
import { parse } from "csv-parse/sync";
import { InputError } from "../errors.ts";
import { readText } from "./read-file.ts";
import { show } from "./source.ts";
import { suggest } from "./suggest.ts";

export interface Row {
  line: number;
  /** By column. An empty cell is left out. */
  cells: Record<string, string | number>;
}

export interface Layout {
  /** The columns that every row needs. They are numbers. */
  axes: string[];
  /** Those that it may have besides. */
  numbers: string[];
  texts: string[];
}

const MAX_MEBIBYTES = 8;
const NUMBER = /^[+\u2212-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
const NAMES_OF_ID = ["name", "robot"];
/** How many of each make a metre or a radian. A column without a unit is in the scenario's. */
const LENGTHS: Record<string, number> = { m: 1, cm: 100, mm: 1000 };
const ANGLES: Record<string, number> = { rad: 1, deg: 180 / Math.PI, "°": 180 / Math.PI };

interface Line {
  line: number;
  cells: string[];
}

interface Column {
  key: string;
  divisor: number;
}

type Refuse = (line: number, cause: string) => never;

export function readTable(file: string, layout: Layout): Row[] {
  const refuse: Refuse = (line, cause) => {
    throw new InputError(`${file}:${line}: ${cause}`);
  };
  const lines = split(readText(file, MAX_MEBIBYTES), refuse);
  const isData = ({ cells }: Line): boolean => cells.some((cell) => NUMBER.test(cell));
  const headerAt = lines.findIndex(({ cells }) =>
    ["x", "y"].every((axis) => cells.some((cell) => nameOf(cell)[0] === axis)),
  );
  const first = headerAt >= 0 ? headerAt + 1 : lines.findIndex(isData);
  const data = first < 0 ? [] : lines.slice(first);
  if (data.length === 0) throw new InputError(`${file}: has no rows of ${layout.axes.join(", ")}`);
  for (const { line, cells } of lines.slice(0, headerAt >= 0 ? headerAt : first)) {
    const numbers = cells.filter((cell) => NUMBER.test(cell)).length;
    if (headerAt >= 0 ? numbers > 1 : cells.filter(Boolean).length > 1)
      refuse(
        line,
        headerAt >= 0
          ? "these numbers stand above the header"
          : `a header must name the columns ${layout.axes.join(", ")}`,
      );
  }
  const columns = headerAt >= 0 ? readHeader(lines[headerAt], layout, refuse) : guessColumns(data, layout, refuse);

  let marked: { cell: string; line: number } | undefined;
  return data.map(({ line, cells }) => {
    if (cells.length > columns.length)
      refuse(
        line,
        `has ${cells.length} cells for ${columns.length} columns; with decimal commas, separate the cells by semicolons`,
      );
    const row: Row = { line, cells: {} };
    columns.forEach((column, at) => {
      const cell = cells[at] ?? "";
      if (!column || (cell === "" && !layout.axes.includes(column.key))) return;
      if (layout.texts.includes(column.key)) {
        row.cells[column.key] = cell;
        return;
      }
      if (!NUMBER.test(cell)) refuse(line, `${column.key} must be a number, not ${show(cell || undefined)}`);
      if (/[.,]/.test(cell)) marked ??= { cell, line };
      if (marked && /[.,]/.test(cell) && cell.includes(",") !== marked.cell.includes(","))
        refuse(
          line,
          `${column.key} is ${show(cell)}, and line ${marked.line} has ${show(marked.cell)}; keep to a decimal point or a decimal comma`,
        );
      row.cells[column.key] = Number(cell.replace(",", ".").replace("\u2212", "-")) / column.divisor;
    });
    return row;
  });
}

/** The rows that hold anything, without the empty cells at their ends. */
function split(whole: string, refuse: Refuse): Line[] {
  const [declaration = "", declared] = /^"?sep=(.)"?$/im.exec(whole) ?? [];
  // NumPy writes its header as a comment. Without a space, "#" may begin an id or a spreadsheet's "#N/A".
  const text = whole
    .replace(declaration, "")
    .replace(/^# ?(?=((id|name|[xyz])[ \t,;|]*){2,5}$)/gim, "")
    .replace(/^[ \t]*#( .*)?$/gm, "");
  // A title may hold any sign, so the last row with a digit decides.
  const sample =
    text
      .split("\n")
      .findLast((line) => /\d/.test(line))
      ?.replace(/"[^"]*"/g, "_")
      .trim() ?? "";
  const isSpaced = /^[^\s,]+(,\d+)?( +[^\s,]+(,\d+)?)+$/.test(sample) && !/^[^,]*[a-z][^,]*,/i.test(sample);
  const delimiter = declared ?? [";", "\t", "|"].find((sign) => sample.includes(sign)) ?? (isSpaced ? " " : ",");
  try {
    const lines: Line[] = [];
    parse(delimiter === " " ? text.replace(/^ +| +$| +(?= )/gm, "") : text, {
      delimiter,
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== " " && delimiter !== "\t",
      on_record: (record: string[], { lines: line }) => {
        const cells = record.map((cell) => cell.trim());
        while (cells.at(-1) === "") cells.pop();
        if (cells.length > 0) lines.push({ line, cells });
        return null;
      },
    });
    return lines;
  } catch (error) {
    return refuse((error as { lines?: number }).lines ?? 1, "a quote is not closed");
  }
}

/** A heading's name in small letters, and its unit, as in `X (cm)` or `x_m`. */
function nameOf(heading: string): [string, string | undefined] {
  const [, name = heading, unit] =
    /^(.{1,40}?)\s?(?:[([]\s?(.{1,12}?)\s?[)\]]|[_/ ](m|cm|mm|rad|deg))$/i
      .exec(heading)
      ?.filter((part) => part !== undefined) ?? [];
  return [
    name
      .toLowerCase()
      .replace(/[\s_-]/g, "")
      .replace(/^start(?=.$)/, ""),
    unit?.toLowerCase(),
  ];
}

/** A column that is none of the layout's, nor nearly one, is a note. */
function readHeader({ line, cells }: Line, { axes, numbers, texts }: Layout, refuse: Refuse): (Column | undefined)[] {
  const known = [...axes, ...numbers, ...texts];
  const columns = cells.map((heading) => {
    const [name, unit] = nameOf(heading);
    const key = known.find((one) => one.toLowerCase() === name);
    const meant =
      !key &&
      name.length > 3 &&
      suggest(
        name,
        known.filter(({ length }) => length > 3),
      );
    if (meant) refuse(line, `unknown column ${show(heading)}; did you mean "${meant}"?`);
    if (!key && name === "z") refuse(line, "a column z needs a map whose size has three numbers");
    if (!key) return undefined;
    const units =
      key === "heading"
        ? ANGLES
        : [...axes, "goalX", "goalY", "radius", "margin", "halfHeight"].includes(key)
          ? LENGTHS
          : {};
    if (unit !== undefined && !Object.hasOwn(units, unit))
      refuse(
        line,
        `the column ${show(heading)} has a unit that is not read; give it in metres, seconds and radians, without one`,
      );
    return { key, divisor: unit === undefined ? 1 : units[unit] };
  });
  const other = cells.findIndex((heading) => NAMES_OF_ID.includes(nameOf(heading)[0]));
  if (other >= 0 && texts.includes("id") && !columns.some((column) => column?.key === "id"))
    columns[other] = { key: "id", divisor: 1 };
  for (const key of known) {
    const count = columns.filter((column) => column?.key === key).length;
    if (count > 1 || (count === 0 && axes.includes(key)))
      refuse(line, `the header needs one column ${key}, and has ${count}`);
  }
  return columns;
}

/** Without a header the rows hold just the axes, perhaps after a name. */
function guessColumns(data: Line[], { axes, texts }: Layout, refuse: Refuse): (Column | undefined)[] {
  const columns = axes.map((key) => ({ key, divisor: 1 }));
  const [{ line, cells }] = data;
  if (cells.length <= axes.length) return columns;
  if (cells.length > axes.length + 1 || NUMBER.test(cells[0]))
    refuse(
      line,
      `it is unclear which of these ${cells.length} cells are ${axes.join(", ")}; add a header, and with decimal commas separate the cells by semicolons`,
    );
  return [texts.includes("id") ? { key: "id", divisor: 1 } : undefined, ...columns];
}
