// The page's line to whatever serves it.
import type { About, Chart, Frame, Scene, Timeline } from "../../views/picture.ts";
import { byId, onSubmit, sleep } from "./dom.ts";
import { changed, isReplay, model } from "./model.ts";

/** Milliseconds: between looks at a live fleet, at a replay, and at the charts; and until silence counts as loss. */
const [LIVE, REPLAY, CHARTS, LOST] = [120, 25, 500, 2000];

/** The station answered, and said no. */
export class Refusal extends Error {}

let token = "";

export async function ask<Answer>(path: string, body?: object, milliseconds = LOST, secret = token): Promise<Answer> {
  const response = await fetch(path, {
    method: body ? "POST" : "GET",
    headers: { Authorization: `Bearer ${encodeURI(secret)}` },
    body: body && JSON.stringify(body),
    signal: AbortSignal.timeout(milliseconds),
  });
  const answer = await response.json();
  if (response.status === 401 && secret === token) changed({ needsToken: true });
  if (!response.ok) throw new Refusal(String(answer.error).replace(/^mission: /, ""));
  return answer;
}

/** A browser may be set to have no storage. Then a reload needs the printed address again. */
function keep(given?: string): void {
  token = given ?? token;
  try {
    if (given) localStorage.setItem("giveway-token", given);
    else token = localStorage.getItem("giveway-token") ?? "";
  } catch {}
}

async function tradeKey(): Promise<void> {
  const key = new URLSearchParams(location.hash.slice(1)).get("key");
  const answer = key && (await ask<{ token: string }>("/page/token", {}, 5 * LOST, key).catch(() => undefined));
  if (answer) keep(answer.token);
}

/** Takes the token that is kept, or a new one for the key in the address. */
export function signIn(): Promise<void> {
  keep();
  return tradeKey();
}

/** Each request waits for the one before, so a slow page asks less often and nothing piles up anywhere. */
export async function follow(): Promise<never> {
  onSubmit("login", () => keep(byId<HTMLInputElement>("token").value.trim()));
  addEventListener("hashchange", tradeKey);
  await signIn();
  model.heardAt = performance.now();
  // A hidden page's timers run seldom, and it is no sign of loss that it has not asked.
  setInterval(() => !document.hidden && performance.now() - model.heardAt > LOST && changed({ isLost: true }), 250);
  let charted = { at: -Infinity, of: "", time: NaN };
  for (let asked = NaN; ; await sleep(model.isLost || model.needsToken ? 4 * LIVE : isReplay() ? REPLAY : LIVE)) {
    const { time, selected = "" } = model;
    const isChartDue =
      performance.now() - charted.at > (time === charted.time ? CHARTS : LIVE) || selected !== charted.of;
    if (isReplay() && time === asked && !isChartDue) continue;
    try {
      const { about, frame } = await ask<{ about: About; frame: Frame }>(`/page/frame?time=${time}`);
      const isNew = frame.scene !== model.scene?.key || model.isLost || model.needsToken;
      const scene = isNew ? await ask<Scene>(`/page/scene?time=${time}`, undefined, 15 * LOST) : model.scene;
      const isNews = isNew || frame.time !== model.frame?.time;
      Object.assign(model, { heardAt: performance.now(), isLost: false, needsToken: false });
      if (isNews) changed({ about, frame, scene });
      asked = time;
      if (!isChartDue && !isNew) continue;
      charted = { at: performance.now(), of: selected, time };
      const query = new URLSearchParams({ time: String(time), id: selected });
      const { chart } = await ask<{ chart: Chart | null }>(`/page/chart?${query}`);
      // A replay's timeline stays as it is.
      const timeline =
        isReplay() && !isNew && model.timeline ? model.timeline : await ask<Timeline>(`/page/timeline?${query}`);
      changed({ timeline, chart: selected === model.selected ? chart : undefined });
    } catch {
      // The watch above tells of it if it lasts.
    }
  }
}
