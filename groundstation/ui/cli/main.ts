// Each command's code is loaded only when it runs, which keeps the start quick.
import { Command, CommanderError, Option } from "commander";
import { InputError, MissionError } from "../../base/errors.ts";
import { packageVersion } from "../../base/package-root.ts";
import type { Report } from "../../model/plan/findings.ts";
import { addCameraCommands } from "./camera-commands.ts";
import type { CampaignFlags } from "./campaign-command.ts";
import { EXACT_BUDGET, readBudget, readFaults, readPort, readSeed, readStep, readWhole, USUAL_K } from "./flags.ts";
import { addFlashCommands } from "./flash-commands.ts";
import type { PlanFlags } from "./plan-command.ts";
import type { ReplayFlags } from "./replay-command.ts";
import { reportFailure } from "./report.ts";
import type { SimFlags } from "./sim-command.ts";
import { addStationCommands } from "./station-commands.ts";

const wantsJson = process.argv.includes("--json");

const program = new Command("giveway")
  .description("Gets a fleet of robots to its goals, quickly and without contact.")
  .version(packageVersion())
  .addHelpText("after", "\nExample:\n  giveway init && giveway sim scenario.yaml --live")
  .exitOverride();

function missionCommand(name: string, description: string, example: string): Command {
  return program
    .command(name)
    .description(description)
    .argument("<file>", "a scenario in YAML or JSON, or another planner's .scen, .yaml or .xml")
    .option("--json", "print one JSON object, and nothing else, on standard output")
    .option("--trace <file.csv>", "write every robot's position over time")
    .option("--dt <seconds>", "the trace's time step", readStep, 0.1)
    .option("--exact", "for fixed paths: look for the best schedule, and prove how good it is")
    .option("--budget <seconds>", `the most time to spend on a better plan (with --exact: ${EXACT_BUDGET})`, readBudget)
    .addOption(new Option("--objective <name>", "in place of the file's").choices(["makespan", "total"]))
    .addOption(new Option("--planner <name>", "for own goals").choices(["default", "penalty", "prioritised"]))
    .option("--k <n>", `how often the penalty method plans each robot (default: ${USUAL_K})`, readWhole(2, 10_000))
    .option("--steps <n>", "for own goals: the most steps of improvement", readSeed)
    .option("--seed <n>", "the same seed gives the same plan, and on the virtual clock the same run", readSeed, 1)
    .option("--robots <n>", "of another planner's file, take only the first agents", readWhole(1, 1e6))
    .option("--any-goal", "and let any of them take any of their goals")
    .addHelpText("after", `\nExample:\n  giveway ${name} ${example}`);
}

const serving = (command: Command): Command =>
  command
    .option("--http-listen <address>", "where the dashboard listens", "127.0.0.1")
    .option("--http-port <port>", "its port; 0 takes a free one", readPort, 0);

async function conclude(file: string, work: Promise<Report>): Promise<void> {
  const report = await work.catch((error: unknown) => {
    throw error instanceof MissionError ? new MissionError(`${file}: ${error.message}`) : error;
  });
  if (wantsJson) console.log(JSON.stringify(report));
  if (report.error) console.error(`error: ${report.error}`);
  process.exitCode = report.ok ? 0 : 1;
}

missionCommand("plan", "plan a mission, and check the plan", "examples/lab.yaml --out plan.json")
  .option("--out <plan.json>", "write the plan")
  .option("--svg <file.svg>", "draw the plan")
  .option("--crazyswarm <folder>", "for quadrotors: write each one's trajectory as a CSV file for Crazyswarm2")
  .option("--no-refine", "for quadrotors: stop at every vertex of the roadmap")
  .action(async (file: string, flags: PlanFlags) => {
    await conclude(file, (await import("./plan-command.ts")).runPlan(file, flags));
  });

serving(
  missionCommand("sim", "drive a mission with the firmware on simulated bodies", "examples/lab.yaml --faults loss=0.3"),
)
  .option("--faults <list>", "such as loss=0.3,delay=0.5,stall=0.2", readFaults)
  .option("--record <file.mcap>", "record the run, for giveway replay or Foxglove")
  .option("--live", "run in real time, over TCP through a real broker, with a dashboard")
  .option("--stay", "when live, keep running after the mission (default: on a terminal)")
  .option("--no-stay", "end with the mission")
  .option("--broker <url>", "such as mqtt://127.0.0.1:1883, in place of the embedded one")
  .addOption(
    new Option("--runtime <name>", "espruino runs live, with a real interpreter for each robot")
      .choices(["node", "espruino"])
      .default("node"),
  )
  .action(async (file: string, flags: SimFlags) => {
    await conclude(file, (await import("./sim-command.ts")).runSim(file, flags));
  });

program
  .command("init")
  .description("write a first scenario, and a schema by which editors complete it")
  .argument("[file]", "its name", "scenario.yaml")
  .addHelpText("after", "\nExample:\n  giveway init lab.yaml")
  .action(async (file: string) => (await import("./init-command.ts")).runInit(file));

program
  .command("check")
  .description("judge a saved plan: contact, walls, limits and goals")
  .argument("<file>", "a plan from giveway plan --out")
  .option("--json", "print one JSON object, and nothing else, on standard output")
  .addHelpText("after", "\nExample:\n  giveway check plan.json")
  .action(async (file: string, flags: { json?: boolean }) =>
    (await import("./check-command.ts")).runCheck(file, flags),
  );

serving(program.command("replay"))
  .description("show a recording or a saved plan in the dashboard")
  .argument("<file>", "an MCAP recording, or a plan from giveway plan --out")
  .addHelpText("after", "\nExample:\n  giveway replay run.mcap")
  .action(async (file: string, flags: ReplayFlags) => (await import("./replay-command.ts")).runReplay(file, flags));

program
  .command("campaign")
  .description("drive many seeded missions under mixed faults, and look for contact and deadlock")
  .option("--count <n>", "how many missions", readSeed, 100)
  .option("--seed <n>", "the first mission's; each further one takes the next", readSeed, 1)
  .addOption(
    new Option("--kind <kind>", "only missions with these (default: all, in turn)").choices([
      "goals",
      "own",
      "paths",
      "formation",
    ]),
  )
  .option("--jobs <n>", "how many at once (default: one for each core)", readSeed)
  .option("--json", "print one JSON object, and nothing else, on standard output")
  .addHelpText("after", "\nExample:\n  giveway campaign --count 1000")
  .action(async (flags: CampaignFlags) => (await import("./campaign-command.ts")).runCampaign(flags));

addFlashCommands(program);
addCameraCommands(program);
addStationCommands(program);

// A reader such as `head` may close the pipe early.
process.stdout.on("error", () => {});

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError && error.exitCode === 0)) {
    const isExpected = error instanceof InputError || error instanceof MissionError || error instanceof CommanderError;
    const message = isExpected ? error.message.replace(/^error: /, "") : `a fault in Giveway itself: ${error}`;
    // Commander has printed its own.
    if (!(error instanceof CommanderError)) console.error(`error: ${message}`);
    if (!isExpected && process.env.GIVEWAY_DEBUG) console.error(error);
    if (wantsJson) console.log(JSON.stringify(reportFailure(message)));
    process.exitCode = error instanceof InputError || error instanceof CommanderError ? 2 : 1;
  }
}
