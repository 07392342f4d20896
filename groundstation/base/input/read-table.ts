// A table of places from a CSV file, as a spreadsheet or a script saves it.
import { InputError, listSome, warn } from "../errors.ts";
import { readText } from "./read-file.ts";
import { show } from "./source.ts";
import {
  type Column,
  guessColumns,
  isHeader,
  NUMBER,
  type Refuse,
  readHeader,
  type TableLayout,
  type TableLine,
} from "./table-columns.ts";
import { splitTable } from "./table-lines.ts";

export interface Row {
  line: number;
  /** By column. An empty cell is left out. */
  cells: Record<string, string | number>;
}

const MAX_MEBIBYTES = 8;
const THOUSANDS = /^[+\u2212-]?[1-9]\d{0,2}[.,]\d{3}$/;

export function readTable(file: string, layout: TableLayout): Row[] {
  const refuse: Refuse = (line, cause) => {
    throw new InputError(`${file}:${line}: ${cause}`);
  };
  if (/\.svg$/i.test(file)) throw new InputError(`${file}: a drawing is named as { svg: FILE }`);
  const lines = splitTable(readText(file, MAX_MEBIBYTES), refuse);
  const numbersIn = ({ cells }: TableLine): number => cells.filter((cell) => NUMBER.test(cell)).length;
  const headerAt = lines.findIndex(({ cells }) => isHeader(cells));
  const first = headerAt >= 0 ? headerAt + 1 : lines.findIndex(numbersIn);
  const data = first < 0 ? [] : lines.slice(first);
  if (data.length === 0) throw new InputError(`${file}: has no rows of ${layout.axes.join(", ")}`);
  if (headerAt < 0) {
    const heading = lines.slice(0, first).find(({ cells }) => cells.filter(Boolean).length > 1);
    if (heading) refuse(heading.line, `a header must name the columns ${layout.axes.join(", ")}`);
    return readRows(data, guessColumns(data[0], layout, refuse), layout, refuse);
  }
  const early = lines.slice(0, headerAt).find((line) => numbersIn(line) > 1);
  if (early) refuse(early.line, "these numbers stand above the header");
  const { columns, skipped } = readHeader(lines[headerAt], layout, refuse);
  if (skipped.length > 0)
    warn(`${file}:${lines[headerAt].line}: these columns are not read: ${listSome(skipped.map(show))}`);
  return readRows(data, columns, layout, refuse);
}

function readRows(
  data: TableLine[],
  columns: (Column | undefined)[],
  { axes, texts, isPlaceless }: TableLayout,
  refuse: Refuse,
): Row[] {
  /** The numbers with a point or a comma. */
  const marked: (Column & { cell: string; line: number })[] = [];
  const rows = data.map(({ line, cells }) => {
    if (cells.length > columns.length)
      refuse(
        line,
        `has ${cells.length} cells for ${columns.length} columns; with decimal commas, separate the cells by semicolons`,
      );
    const row: Row = { line, cells: {} };
    for (const [at, column] of columns.entries()) {
      const cell = cells[at] ?? "";
      if (!column || (cell === "" && (isPlaceless || !axes.includes(column.key)))) continue;
      if (texts.includes(column.key)) row.cells[column.key] = cell;
      else if (NUMBER.test(cell)) {
        if (/[.,]/.test(cell)) marked.push({ ...column, cell, line });
        row.cells[column.key] = Number(cell.replace(",", ".").replace("\u2212", "-")) / column.divisor;
      } else refuse(line, `${column.key} must be a number, not ${show(cell || undefined)}`);
    }
    return row;
  });

  const odd = marked.find(({ cell }) => cell.includes(",") !== marked[0].cell.includes(","));
  if (odd)
    refuse(
      odd.line,
      `${odd.key} is ${show(odd.cell)}, and line ${marked[0].line} has ${show(marked[0].cell)}; keep to a decimal point or a decimal comma`,
    );
  // Centimetres and millimetres run into thousands, and seldom have three decimals.
  const small = marked.filter(({ divisor }) => divisor >= 100);
  if (small.length > 0 && small.every(({ cell }) => THOUSANDS.test(cell)))
    refuse(
      small[0].line,
      `${small[0].key} is ${show(small[0].cell)}, which is ambiguous; write thousands without a sign between them`,
    );
  return rows;
}
