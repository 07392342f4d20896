// The mission's line, the orders, and the banners below them.
import type { Frame } from "../../views/picture.ts";
import { byId, onClick, setText, setUsable, sleep } from "./dom.ts";
import { changed, isReplay, isUnderWay, model, onChange } from "./model.ts";
import { seconds } from "./states.ts";
import { ask, Refusal } from "./station.ts";

const RETRY_MS = 200;
const UNDELIVERED =
  "The emergency stop has not reached the station. This page keeps trying. Run giveway stop, or cut the power.";

let isStopping = false;

/** It is tried until it arrives, however long the station is away. */
async function stop(): Promise<void> {
  if (isStopping || isReplay()) return;
  isStopping = true;
  while (!(await ask("/api/stop", {}).catch(() => undefined))) {
    changed({ notice: UNDELIVERED });
    await sleep(RETRY_MS);
  }
  isStopping = false;
  changed({ notice: "" });
}

export const complain = (error: unknown): void =>
  changed({
    notice: error instanceof Refusal ? `Not done: ${error.message}` : "Not done: the station did not answer.",
  });

const order = (name: string): Promise<void> => ask(`/api/${name}`, {}).then(() => changed({ notice: "" }), complain);

export function showHeader(): void {
  onClick("stop", stop);
  addEventListener("keydown", ({ key }) => key === "Escape" && model.about && stop(), true);
  onClick("pause", () => order(model.frame?.paused ? "resume" : "pause"));
  onClick("cancel", () => order("cancel"));
  onClick("release", () => order("release"));
  onClick("dismiss", () => changed({ notice: "" }));
  onChange(render);
}

function render(): void {
  const { frame, about, isLost, needsToken, notice, camera } = model;
  document.body.dataset.kind = needsToken ? "" : (about?.kind ?? "");
  document.body.classList.toggle("lost", isLost);
  byId("login").hidden = !needsToken;
  byId("main").hidden = needsToken || camera.isOpen;
  const loss = isLost
    ? "The station is not answering. Everything below is out of date."
    : frame?.broker === "lost"
      ? "The station has lost the broker."
      : "";
  showBanner("lost", "lost", needsToken ? "" : loss);
  const warning = !needsToken && isUnderWay() && frame?.mission?.warning;
  showBanner("warning", "warning", warning ? `Warning: ${warning}` : "");
  showBanner("camera-alarm", "camera-alarm", camera.alarm && `The robots get no positions: ${camera.alarm}.`);
  showBanner("notice", "notice-text", notice);
  showBanner("stopped", "stopped-text", frame?.stopped && !needsToken ? describeStop(frame) : "");
  if (!frame) return;

  const { mission, paused, stopped, robots } = frame;
  const name = mission ? mission.name || `Mission ${mission.number}` : frame.fleet;
  setText(byId("mission-name"), name);
  setText(byId("mission-facts"), describeMission(frame));
  const title = `${isLost ? "Lost: " : stopped ? "STOPPED: " : camera.alarm ? "NO POSITIONS: " : ""}${name} · Giveway`;
  if (document.title !== title) document.title = title;
  // Robots may be on a mission that the station has forgotten.
  const isBusy =
    isUnderWay() || robots.some(({ state }) => ["planning", "driving", "unsure", "held", "strayed"].includes(state));
  setText(byId("pause"), paused ? "Resume" : "Pause");
  setUsable("pause", !stopped && (isBusy || paused));
  setUsable("cancel", isBusy);
}

function showBanner(id: string, textId: string, text: string): void {
  byId(id).hidden = !text;
  setText(byId(textId), text);
}

function describeStop({ robots }: Frame): string {
  const known = robots.filter(({ silence }) => silence !== null);
  const confirmed = known.filter(({ obeys }) => obeys).length;
  return `Emergency stop. ${confirmed} of ${known.length} robots have confirmed it.`;
}

function describeMission({ mission }: Frame): string {
  if (!mission) return "no mission yet";
  const { state, round, rounds, arrived, driving, time, cause } = mission;
  if (cause) return `${state}: ${cause}`;
  const isStarting = state === "running" && (time ?? -1) < 0;
  return [
    isStarting ? (time === null ? "robots are joining" : "robots are planning") : state,
    rounds > 1 && `round ${round} of ${rounds}`,
    `${arrived} of ${driving} arrived`,
    time !== null && time >= 0 && seconds(time),
  ]
    .filter(Boolean)
    .join(" · ");
}
