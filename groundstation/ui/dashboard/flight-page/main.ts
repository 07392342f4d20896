// The replay of a plan in three dimensions.
import type { FlightPlan } from "../../../model/plan/flight.ts";
import type { FlightScenario } from "../../../model/scenario/flight-scenario.ts";
import { placesOf } from "../../../planning/flight/piece.ts";
import { byId, onClick, setText } from "../page/dom.ts";
import { listenForGestures, ZOOM_STEP } from "../page/gestures.ts";
import { changed, model } from "../page/model.ts";
import { CanvasLayer, followTheme, theme } from "../page/paint.ts";
import { showPlayer } from "../page/player.ts";
import { ask, signIn } from "../page/station.ts";
import { drawAir } from "./draw.ts";
import { Projection } from "./projection.ts";

const LOADING_MS = 60_000;

function show({ scenario, plan }: { scenario: FlightScenario; plan: FlightPlan }): void {
  const layer = new CanvasLayer(byId("air"));
  const camera = new Projection(scenario.map.size);
  const placeAt = placesOf(scenario, plan);
  const ends: number[] = [];
  for (const { duration } of plan.rounds) ends.push((ends.at(-1) ?? 0) + duration);
  let drawn: unknown[] = [];

  const draw = (): void => {
    requestAnimationFrame(draw);
    const { time } = model;
    camera.fit(layer.width, layer.height);
    const sources = [time, theme, layer.width, layer.height, JSON.stringify(camera)];
    if (sources.every((source, at) => source === drawn[at])) return;
    drawn = sources;
    const round = ends.slice(0, -1).filter((end) => end <= time).length;
    const { length } = scenario.robots;
    setText(byId("mission-facts"), `${length} vehicle${length > 1 ? "s" : ""} · round ${round + 1} of ${ends.length}`);
    const places = scenario.robots.map((_, robot) => placeAt(robot, time));
    drawAir(layer.begin(), camera, scenario, plan.rounds[round], places);
  };

  setText(byId("mission-name"), scenario.name);
  listenForGestures(byId("map"), layer, camera, { click: () => {}, moved: () => {} });
  onClick("top", () => camera.look(0, Math.PI / 2));
  onClick("side", () => camera.look(0, 0));
  onClick("fit", () => camera.look());
  onClick("zoom-in", () => camera.zoom(ZOOM_STEP));
  onClick("zoom-out", () => camera.zoom(1 / ZOOM_STEP));
  changed({ about: { kind: "plan", span: [0, ends[ends.length - 1]] } });
  draw();
}

followTheme();
showPlayer();
signIn()
  .then(() => ask<Parameters<typeof show>[0]>("/page/flights", undefined, LOADING_MS))
  .then(show, () => setText(byId("mission-facts"), "Open the address that giveway replay printed, while it runs."));
