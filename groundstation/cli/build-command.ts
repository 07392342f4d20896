import { buildForBoard } from "../build/boards.ts";
import { withOutputs } from "./output-file.ts";

export async function runBuild(flags: { board: string; out: string }): Promise<void> {
  const bundle = await buildForBoard(flags.board);
  await withOutputs([flags.out], async ([out]) => out?.write(bundle));
  console.log(`Built ${flags.out} for the board "${flags.board}": ${bundle.length} bytes`);
}
