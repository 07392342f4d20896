// The commands for the camera. Their code is loaded only when they run.
import { type Command, InvalidArgumentError, Option } from "commander";
import { readSide } from "./flags.ts";
import type { MarkersFlags } from "./markers-command.ts";
import type { TrackFlags } from "./track-command.ts";

function readSize(text: string): string {
  if (!/^\d{2,4}x\d{2,4}$/.test(text)) throw new InvalidArgumentError("It must look like 1280x720.");
  return text;
}

export function addCameraCommands(program: Command): void {
  const command = (name: string, description: string, examples: string[]): Command =>
    program
      .command(name)
      .description(description)
      .option("--fleet <file>", "the fleet file (default: fleet.yaml, if it is there)")
      .addHelpText("after", `\nExample:${examples.map((example) => `\n  giveway ${name} ${example}`).join("")}`);

  command("markers", "write the robots' markers and the floor's anchors, as sheets to print", ["--out markers.html"])
    .option("--out <file.html>", "where to write them", "markers.html")
    .option("--size <metres>", "the side of a robot's black square (default: what fits its radius)", readSide)
    .option("--anchor-size <metres>", "that of an anchor's", readSide, 0.12)
    .addOption(new Option("--paper <size>", "the paper").choices(["a4", "letter"]).default("a4"))
    .action(async (flags: MarkersFlags) => (await import("./markers-command.ts")).runMarkers(flags));

  command("track", "find the robots in a camera's pictures, and send their positions", [
    "/dev/video0",
    "--image floor.png",
  ])
    .argument("[source]", "a camera, a stream's URL or a video file (default: the first camera)")
    .option("--image <file>", "read one PNG or JPEG, and send nothing")
    .option("--size <WxH>", "the size of picture to ask of a camera", readSize, "1280x720")
    .option("--broker <url>", "mqtt:// or mqtts:// (default: the station's)")
    .option("--ca <file.pem>", "for mqtts: the certificate that signed the broker's")
    .option("--dry-run", "send nothing, and need no broker")
    .option("--json", "print one JSON object for each picture, and nothing else, on standard output")
    .action(async (source: string | undefined, flags: TrackFlags) =>
      (await import("./track-command.ts")).runTrack(source, flags),
    );
}
