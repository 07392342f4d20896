import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const onPath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)));
const executablePath = [process.env.GIVEWAY_CHROMIUM ?? "", ...onPath].find((path) => existsSync(path));

export const hasChromium: boolean = executablePath !== undefined;

if (!hasChromium) {
  const rule = "!".repeat(100);
  process.stderr.write(
    `\n${rule}\nSKIPPING the tests in a browser: put chromium on PATH, or set GIVEWAY_CHROMIUM.\n${rule}\n`,
  );
}

export const launchChromium = (args: string[] = []) => chromium.launch({ executablePath, args });

/** The address that a command prints. */
export const PAGE_URL = /http:\S+#key=\S+(?=\n)/;
