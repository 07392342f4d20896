// The commands that make and write the firmware. Their code is loaded only when they run.
import { type Command, Option } from "commander";
import type { BuildFlags } from "./build-command.ts";
import type { FlashFlags } from "./flash-command.ts";

export function addFlashCommands(program: Command): void {
  const command = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .option("--fleet <file>", "the fleet file (default: fleet.yaml, if it is there)")
      .option("--board <name>", "esp32, esp32-s3, esp32-c3, linux, or a board file of your own")
      .option("--id <robot>", "the robot's id")
      .option("--port <port>", "a serial port, or tcp://host:port")
      .option("--broker <url>", "as the robots reach it, such as mqtt://192.168.1.10:1883")
      .option("--wifi <name>", "the network; its password is GIVEWAY_WIFI_PASSWORD")
      .addOption(new Option("--driver <chip>", "the motor driver").choices(["drv8833", "tb6612fng", "l298n"]))
      .addOption(new Option("--position <source>", "how it knows where it is").choices(["camera", "encoders", "both"]));

  command("build", "bundle the firmware; with --id, also write all of that robot's Storage files")
    .option("--out <file.js>", "where to write it", "firmware.js")
    .addHelpText("after", "\nExample:\n  giveway build --board esp32 --out firmware.js")
    .action(async (flags: BuildFlags) => (await import("./build-command.ts")).runBuild(flags));

  command("flash", "put the firmware and its settings on one robot, or on the whole fleet")
    .option("--list", "list the serial ports, and flash nothing")
    .option("--json", "print one JSON object, and nothing else, on standard output")
    .addHelpText(
      "after",
      "\nExamples:\n  giveway flash --fleet fleet.yaml\n  giveway flash --board esp32 --port /dev/ttyUSB0 --id r1 --broker mqtt://192.168.1.10 --wifi Lab",
    )
    .action(async (flags: FlashFlags) => (await import("./flash-command.ts")).runFlash(flags));
}
