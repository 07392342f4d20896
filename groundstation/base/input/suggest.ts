/** The known word that was probably meant, ignoring case and separators. */
export function suggest(typed: string, known: readonly string[]): string | undefined {
  const word = plain(typed);
  let best: string | undefined;
  let fewest = word.length <= 4 ? 2 : 3;
  for (const candidate of known) {
    if (Math.abs(candidate.length - word.length) >= fewest) continue;
    const edits = editDistance(word, plain(candidate));
    if (edits < fewest) [best, fewest] = [candidate, edits];
  }
  const overlaps = (candidate: string): boolean => candidate.includes(word) || word.startsWith(candidate);
  return best ?? (word.length >= 4 ? known.find((candidate) => overlaps(plain(candidate))) : undefined);
}

function plain(word: string): string {
  return word.toLowerCase().replace(/[\s_-]/g, "");
}

/** Counts insertions, deletions, replacements and swaps of neighbouring letters. */
function editDistance(from: string, to: string): number {
  const edits = Array.from({ length: from.length + 1 }, (_, row) =>
    Array.from({ length: to.length + 1 }, (_, column) => row + column),
  );
  for (let row = 1; row <= from.length; row++) {
    for (let column = 1; column <= to.length; column++) {
      const swapped = row > 1 && column > 1 && from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      edits[row][column] = Math.min(
        edits[row - 1][column] + 1,
        edits[row][column - 1] + 1,
        edits[row - 1][column - 1] + (from[row - 1] === to[column - 1] ? 0 : 1),
        swapped ? edits[row - 2][column - 2] + 1 : Number.POSITIVE_INFINITY,
      );
    }
  }
  return edits[from.length][to.length];
}
