// From a CSV file's text to its cells, whatever separates them.
import { parse } from "csv-parse/sync";
import { isHeader, type Refuse, type TableLine } from "./table-columns.ts";

const SIGNS = [";", "\t", "|", ","];
/** A header is looked for in so many lines. */
const HEAD = 200;

/** The rows that hold anything, without the empty cells at their ends. */
export function splitTable(whole: string, refuse: Refuse): TableLine[] {
  const [declaration = "", declared] = /^"?sep=(.)"?$/im.exec(whole) ?? [];
  const rows = withoutComments(whole.replace(declaration, "").split("\n"));
  const delimiter = declared ?? rows.slice(0, HEAD).map(signOfHeader).find(Boolean) ?? signOfData(rows);
  const text = rows.join("\n");
  try {
    const lines: TableLine[] = [];
    parse(delimiter === " " ? closedUp(text) : text, {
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

/** With one space between cells, and none before a unit. */
const closedUp = (text: string): string => text.replace(/ +/g, " ").replace(/^ | $| (?=[([])/gm, "");

const signOfHeader = (row: string): string | undefined =>
  SIGNS.find((sign) => isHeader(row.replaceAll('"', "").split(sign)));

/** Titles and footers may hold any sign, so the middle row with a digit decides. */
function signOfData(rows: string[]): string {
  const numbered = rows.filter((row) => /\d/.test(row));
  const sample = (numbered[numbered.length >> 1] ?? "")
    .slice(0, 1000)
    .replace(/"[^"]*"/g, "_")
    .trim();
  const isSpaced = /^[^\s,]+(,\d+)?( +[^\s,]+(,\d+)?)+$/.test(sample) && !/^[^,]*[a-z][^,]*,/i.test(sample);
  return isSpaced ? " " : (SIGNS.find((sign) => sample.includes(sign)) ?? ",");
}

/** NumPy writes its header as a comment. Without a space, "#" may begin an id or a spreadsheet's "#N/A". */
function withoutComments(rows: string[]): string[] {
  const heads = (row: string): boolean => {
    const words = closedUp(row).split(" ");
    return (
      signOfHeader(row) !== undefined || (isHeader(words) && words.every((word) => !/^(and|in|of|then)$/i.test(word)))
    );
  };
  const top = rows.slice(0, HEAD);
  const isComment = (row: string): boolean => /^[ \t]*#( |$)/.test(row);
  const hasOwn = top.some((row) => !row.startsWith("#") && heads(row));
  const header = hasOwn ? -1 : top.findLastIndex((row) => row.startsWith("#") && heads(row.slice(1)));
  return rows.map((row, at) => (at === header ? row.slice(1).trimStart() : isComment(row) ? "" : row));
}
