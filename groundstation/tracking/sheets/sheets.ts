// Markers to print, as one HTML file whose pages are drawn in millimetres.

export interface Label {
  name: string;
  /** Such as "aruco-4x4, marker 3". */
  detail: string;
  cells: boolean[][];
  /** Metres, of the black square. */
  side: number;
  isAnchor: boolean;
}

/** Millimetres. */
export const PAPERS = { a4: [210, 297], letter: [215.9, 279.4] } as const;
export type Paper = keyof typeof PAPERS;
/** What a printer cannot reach; the strips above and below a marker; and the foot of a page, with its ruler. */
const [EDGE, HEAD, FOOT, RULER] = [10, 8, 11, 12];
/** Metres by which a card reaches beyond the white border. */
export const CARD_BEYOND = FOOT / 1000;

const escaped = (text: string): string => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const mm = (value: number): number => Number(value.toFixed(3));

/** With its white border of one cell. */
const widthOf = ({ side, cells }: Label): number => 1000 * side * (1 + 2 / cells.length);

/** Metres: the largest black square that fits a page. */
export const largestSide = (paper: Paper, cells: number): number =>
  (PAPERS[paper][0] - 2 * EDGE) / 1000 / (1 + 2 / cells);

export function drawSheets(title: string, labels: readonly Label[], paper: Paper): { html: string; pages: number } {
  const [width, height] = PAPERS[paper];
  const pages: string[] = [""];
  let [x, y, rowHeight] = [EDGE, EDGE, 0];
  for (const label of labels) {
    const [across, down] = [widthOf(label), HEAD + widthOf(label) + FOOT];
    if (x + across > width - EDGE + 1e-6) [x, y, rowHeight] = [EDGE, y + rowHeight, 0];
    if (y + down > height - EDGE - RULER) {
      pages.push("");
      [x, y, rowHeight] = [EDGE, EDGE, 0];
    }
    pages[pages.length - 1] += `<g transform="translate(${mm(x)} ${mm(y)})">${drawLabel(label)}</g>\n`;
    x += across;
    rowHeight = Math.max(rowHeight, down);
  }
  const ruler =
    `<path d="M${EDGE} ${height - EDGE - 3}v3h100v-3" class="line"/>` +
    `<text x="${EDGE + 103}" y="${height - EDGE}" font-size="3.2">This is 100 mm if the page is printed at 100%.</text>`;
  const drawn = pages.map(
    (page) =>
      `<svg xmlns="http://www.w3.org/2000/svg" width="${width}mm" height="${height}mm" viewBox="0 0 ${width} ${height}">\n${page}${ruler}</svg>`,
  );
  const style =
    `@page{size:${width}mm ${height}mm;margin:0}body{margin:0;font-family:sans-serif}` +
    "body>svg{display:block;background:#fff}body>svg+svg{break-before:page}.line{fill:none;stroke:#000;stroke-width:.3}" +
    ".cut{fill:none;stroke:#bbb;stroke-width:.2}@media screen{body{background:#888}body>svg{margin:5mm auto}}";
  return {
    html: `<!doctype html>\n<html lang="en"><meta charset="utf-8"><title>${escaped(title)}</title><style>${style}</style>\n${drawn.join("\n")}\n</html>\n`,
    pages: pages.length,
  };
}

function drawLabel(label: Label): string {
  const { name, detail, cells, side, isAnchor } = label;
  const width = mm(widthOf(label));
  const [middle, cell] = [mm(width / 2), (1000 * side) / cells.length];
  // One path, so that no hairline shows between two cells.
  const black = cells.flatMap((row, y) => row.map((isBlack, x) => (isBlack ? `M${x} ${y}h1v1h-1z` : ""))).join("");
  const fitting = (text: string, most: number): number => mm(Math.min(most, (1.5 * width) / [...text].length));
  const centred = (text: string, y: number, most: number): string =>
    `<text x="${middle}" y="${mm(y)}" font-size="${fitting(text, most)}" text-anchor="middle">${escaped(text)}</text>`;
  // An anchor's ticks point at its centre, which is what is measured.
  const guides = isAnchor
    ? `<path class="line" d="M${middle} 0v${HEAD}M0 ${mm(HEAD + middle)}h${mm(cell / 4)}M${width} ${mm(HEAD + middle)}h${mm(-cell / 4)}"/>`
    : `<path d="M${middle} 1l4 6h-8z"/><text x="${mm(middle + 6)}" y="6.5" font-size="${fitting("forward ".repeat(4), 3.2)}">forward</text>`;
  return (
    `<rect class="cut" width="${width}" height="${mm(HEAD + width + FOOT)}"/>${guides}` +
    `<path transform="translate(${mm(cell)} ${mm(HEAD + cell)}) scale(${Number(cell.toFixed(5))})" d="${black}"/>` +
    centred(name, HEAD + width + 4.5, 5) +
    centred(detail, HEAD + width + 9, 3)
  );
}
