// The commands that run a station, and those that talk to one. Their code is loaded only when they run.
import type { Command } from "commander";
import type { AccessFlags } from "./access-command.ts";
import { EXACT_BUDGET, readBudget, readNumber, readPort } from "./flags.ts";
import type { OrderName } from "./order-command.ts";
import type { RemoteFlags } from "./remote.ts";
import type { StationFlags } from "./station-command.ts";

const ORDERS: Record<OrderName, string> = {
  pause: "brake every robot on its route",
  resume: "go on with a paused mission",
  cancel: "brake every robot, and end the mission",
  stop: "emergency stop: cut every motor until the release",
  release: "end an emergency stop; a mission stays paused",
};

export function addStationCommands(program: Command): void {
  const command = (name: string, description: string, example: string): Command =>
    program
      .command(name)
      .description(description)
      .option("--fleet <file>", "the fleet file (default: fleet.yaml, if it is there)")
      .addHelpText("after", `\nExample:\n  giveway ${name} ${example}`.trimEnd());
  const remote = (name: string, description: string, example = ""): Command =>
    command(name, description, example).option("--station <url>", "a station elsewhere; its token is GIVEWAY_TOKEN");
  const JSON_FLAG = ["--json", "print one JSON object, and nothing else, on standard output"] as const;

  command("station", "run a real fleet", "--fleet fleet.yaml --listen 0.0.0.0")
    .option("--broker <url>", "mqtt:// or mqtts://, in place of the embedded broker")
    .option("--ca <file.pem>", "for mqtts: the certificate that signed the broker's")
    .option("--listen <address>", "where the embedded broker listens (default: 127.0.0.1)")
    .option("--mqtt-port <port>", "its port (default: that of the fleet file's broker, or 1883)", readPort)
    .option("--http-listen <address>", "where the dashboard and the HTTP API listen", "127.0.0.1")
    .option("--http-port <port>", "its port; 0 takes a free one", readPort, 8470)
    .option("--record <file.mcap>", "record the fleet; an existing file is kept, and the new one is numbered")
    .action(async (flags: StationFlags) => (await import("./station-command.ts")).runStation(flags));

  remote("status", "show the robots and the mission")
    .option(...JSON_FLAG)
    .action(async (flags: RemoteFlags) => (await import("./status-command.ts")).runStatus(flags));

  remote("send", "plan a mission from where the robots stand, and send it", "examples/goals.yaml --wait")
    .argument("<file>", "a scenario; its robots need no starts, and need not be listed")
    .option("--wait", "follow the mission to its end")
    .option("--replace", "cancel a mission under way, and go on from where that leaves the robots")
    .option("--without <id...>", "robots that are off the floor")
    .option("--exact", "for fixed paths: look for the best schedule")
    .option("--budget <seconds>", `the most time to spend on that (default: ${EXACT_BUDGET})`, readBudget)
    .option(...JSON_FLAG)
    .action(async (file: string, flags: RemoteFlags) => (await import("./send-command.ts")).runSend(file, flags));

  for (const [order, description] of Object.entries(ORDERS)) {
    const added = remote(order, description).option(...JSON_FLAG);
    if (order === "stop") {
      added
        .option("--broker <url>", "where to send it if no station answers (default: the station's last broker)")
        .option("--ca <file.pem>", "for mqtts: the certificate that signed the broker's");
    }
    added.action(async (flags: RemoteFlags) =>
      (await import("./order-command.ts")).runOrder(order as OrderName, flags),
    );
  }

  const robots = (): Promise<typeof import("./robot-commands.ts")> => import("./robot-commands.ts");
  remote("place", "tell robots without a tracker where they stand", "r1 0.5 0.5 1.57")
    .argument("[id]", "without it, every such robot stands on its start in the fleet file")
    .argument("[x]", "metres", readNumber)
    .argument("[y]", "metres", readNumber)
    .argument("[heading]", "radians", readNumber)
    .action(async (id, x, y, heading, flags: RemoteFlags) => (await robots()).runPlace(id, [x, y, heading], flags));

  remote("forget", "tell the station that robots are switched off and off the floor", "r3")
    .argument("<id...>")
    .action(async (ids: string[], flags: RemoteFlags) => (await robots()).runForget(ids, flags));

  remote("update", "give parked robots this Giveway's firmware, over the network", "r1 r2")
    .argument("[id...]", "without any, all in the fleet file")
    .option("--board <name>", "in place of the fleet file's")
    .option("--hardware", "send the fleet file's pins and sizes too")
    .action(async (ids: string[], flags: RemoteFlags) => (await robots()).runUpdate(ids, flags));

  remote(
    "calibrate",
    "find a robot's wiring faults, dead bands and sizes, its marker's place and the camera's delay",
    "r1",
  )
    .argument("<id>")
    .option("--yes", "start, and save the findings, without asking")
    .action(async (id: string, flags: RemoteFlags) => (await import("./calibrate-command.ts")).runCalibrate(id, flags));

  remote("doctor", "measure a parked robot, and tell whether it can drive at its speed and margin", "r1")
    .argument("<id>")
    .option(...JSON_FLAG)
    .action(async (id: string, flags: RemoteFlags) => (await import("./doctor-command.ts")).runDoctor(id, flags));

  command("access", "write the fleet's logins and access list for Mosquitto", "--mosquitto broker --listen 0.0.0.0")
    .requiredOption("--mosquitto <folder>", "where to write mosquitto.conf and its two files")
    .option("--listen <address>", "where Mosquitto is to listen", "127.0.0.1")
    .option("--mqtt-port <port>", "its port (default: that of the fleet file's broker, or 1883)", readPort)
    .action(async (flags: AccessFlags) => (await import("./access-command.ts")).runAccess(flags));
}
