import type { Point } from "../../../base/geometry/point.ts";
import type { About, Chart, Frame, Preview, Scene, Timeline } from "../../views/picture.ts";
import type { CameraState } from "./camera/state.ts";

/** Everything that the page shows. Whoever changes it calls `changed`. */
export interface PageState {
  about?: About;
  frame?: Frame;
  scene?: Scene;
  timeline?: Timeline;
  chart?: Chart | null;
  /** When the frame came, by `performance.now`, and whether that is too long ago. */
  heardAt: number;
  isLost: boolean;
  needsToken: boolean;
  /** In a replay: the time that is asked for. */
  time: number;
  selected?: string;
  showsZones: boolean;
  /** The next mission. */
  isPlacing: boolean;
  /** With `isFormation`, these are where all robots go, in turn. */
  goals: Point[];
  isFormation: boolean;
  preview?: Preview;
  notice: string;
  camera: CameraState;
}

export const model: PageState = {
  heardAt: 0,
  isLost: false,
  needsToken: false,
  time: 0,
  showsZones: false,
  isPlacing: false,
  goals: [],
  isFormation: false,
  notice: "",
  camera: { isOpen: false, showsPicture: true, isOn: false, rate: 0, problems: [], alarm: "" },
};

const views: (() => void)[] = [];
let isDue = false;

export const onChange = (render: () => void): void => void views.push(render);

export function changed(changes: Partial<PageState> = {}): void {
  Object.assign(model, changes);
  if (isDue) return;
  isDue = true;
  queueMicrotask(() => {
    isDue = false;
    for (const render of views) render();
  });
}

export const isReplay = (): boolean => model.about?.span !== undefined;
export const isUnderWay = (): boolean =>
  ["running", "paused", "replanning"].includes(model.frame?.mission?.state ?? "");

/** Seconds by which everything in the frame has aged since the station was lost. */
export const lostFor = (): number => (model.isLost && !isReplay() ? (performance.now() - model.heardAt) / 1000 : 0);
