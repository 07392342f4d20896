import { spawnSync } from "node:child_process";

export const hasFfmpeg: boolean = !spawnSync(process.env.GIVEWAY_FFMPEG || "ffmpeg", ["-version"]).error;

if (!hasFfmpeg) {
  const rule = "!".repeat(100);
  process.stderr.write(
    `\n${rule}\nSKIPPING the tests of videos: put ffmpeg on PATH, or set GIVEWAY_FFMPEG.\n${rule}\n`,
  );
}
