import { type CompiledBundle, compile } from "../../groundstation/robots/espruino/sandbox.ts";

/**
 * A board with these Storage files. The sandbox runs one program and knows no loader, so this stands for the loader
 * at each boot, and then for whichever program the loader has picked.
 */
export function fromStorage(files: Record<string, string>, board: { files: Record<string, string> }): CompiledBundle {
  const loader = compile(files[".bootcde"]);
  let running = loader;
  let picked: CompiledBundle | undefined;
  let unwritten = files;
  const boot = (globals) => {
    Object.assign(board.files, unwritten);
    [unwritten, running, picked] = [{}, picked ?? loader, undefined];
    const switchTo = (code) => {
      picked = compile(code);
      globals.load();
    };
    running.boot({
      ...globals,
      setTimeout: (code, ...rest) => (typeof code === "string" ? switchTo(code) : globals.setTimeout(code, ...rest)),
    });
  };
  return new Proxy({}, { get: (_, key) => (key === "boot" ? boot : running[key]) });
}
