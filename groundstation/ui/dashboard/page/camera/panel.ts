// The camera's set-up, which takes the map's place while it is open. The tracker runs on when it is closed.
import type { CameraSetup } from "../../../../robots/fleet/camera.ts";
import type { CameraFile } from "../../../views/camera-file.ts";
import { byId, onClick, onSubmit, setAttribute, setText, setUsable } from "../dom.ts";
import { complain } from "../header.ts";
import { changed, model, onChange } from "../model.ts";
import { ask } from "../station.ts";
import { CameraRefusal, listCameras, openCamera } from "./capture.ts";
import { drawOverlay } from "./overlay.ts";
import { SetupForm } from "./setup-form.ts";
import { PageTracker } from "./tracking.ts";

/** Milliseconds between looks at the fleet file, which `giveway calibrate` changes too. */
const FOLLOW = 1000;

/** What the form can change. */
const essenceOf = ({ family, height, anchors, worn }: CameraSetup): string =>
  JSON.stringify([
    family,
    height,
    anchors.toSorted((a, b) => a.marker - b.marker),
    worn.map(({ robot, marker, height }) => [robot, marker, height]),
  ]);

export function showCamera(): void {
  const { camera } = model;
  const [video, devices] = [byId<HTMLVideoElement>("video"), byId<HTMLSelectElement>("device")];
  let tracker: PageTracker | undefined;
  let isTouched = false;

  const unused = (): number[] => {
    const { anchors = [], worn = [] } = camera.draft ?? camera.saved?.setup ?? {};
    const ids = new Set(camera.reading?.markers.map(({ id }) => id));
    return [...ids].filter((id) => [...anchors, ...worn].every(({ marker }) => marker !== id)).sort((a, b) => a - b);
  };
  const takeDraft = (): void => {
    const setup = form.read();
    camera.draft = camera.saved && essenceOf(setup) === essenceOf(camera.saved.setup) ? undefined : setup;
    changed();
  };
  const form = new SetupForm(() => {
    isTouched = true;
    model.notice = "";
    takeDraft();
  }, unused);
  const take = (saved: CameraFile): void => {
    // A new set-up starts the tracker afresh, so the old one is kept while it is the same.
    const isSame = JSON.stringify(saved.setup) === JSON.stringify(camera.saved?.setup);
    camera.saved = isSame && camera.saved ? { ...saved, setup: camera.saved.setup } : saved;
    if (!isTouched) form.fill(saved);
    takeDraft();
  };
  const follow = async (): Promise<void> => {
    const saved = (camera.isOn || camera.isOpen) && (await ask<CameraFile>("/page/camera").catch(() => undefined));
    if (saved && JSON.stringify(saved) !== JSON.stringify(camera.saved)) take(saved);
  };

  const stop = (): void => {
    tracker?.close();
    tracker = undefined;
    camera.underlay?.image.close();
    video.srcObject = null;
    Object.assign(camera, { isOn: false, reading: undefined, underlay: undefined, problems: [], alarm: "" });
    changed();
  };
  const start = async (): Promise<void> => {
    stop();
    try {
      const stream = await openCamera(devices.value);
      // It may have been started again in the meantime.
      tracker?.close();
      video.srcObject = stream;
      tracker = new PageTracker(stream, video);
      camera.isOn = true;
      changed({ notice: "" });
      const chosen = stream.getVideoTracks()[0].getSettings().deviceId;
      devices.replaceChildren(
        ...(await listCameras()).map(({ label, deviceId }) => new Option(label, deviceId, false, deviceId === chosen)),
      );
    } catch (error) {
      if (!(error instanceof CameraRefusal)) throw error;
      devices.replaceChildren();
      changed({ notice: `No camera: ${error.message}.` });
    }
  };
  const save = async (): Promise<void> => {
    const isUseless = camera.reading && !camera.reading.calibration;
    const fault = form.fault() ?? (isUseless && camera.reading?.problems[0]);
    if (fault) return changed({ notice: `Not saved: ${fault}.` });
    const { family, height, anchors, worn } = form.read();
    const robots = (camera.saved?.robots ?? []).map(([id]) => {
      const own = worn.find(({ robot }) => robot === id);
      return { id, marker: own?.marker ?? null, markerHeight: own?.height };
    });
    const keys = {
      markers: family,
      height,
      anchors: Object.fromEntries(anchors.map(({ marker, at }) => [marker, at])),
    };
    const saved = await ask<CameraFile>("/page/camera", { camera: keys, robots }, 10_000).catch(complain);
    if (!saved) return;
    isTouched = false;
    take(saved);
    changed({ notice: "" });
  };

  onClick("open-camera", () => {
    camera.isOpen = !camera.isOpen;
    changed();
    return follow();
  });
  onClick("picture", () => {
    camera.showsPicture = !camera.showsPicture;
    changed();
  });
  onClick("switch-camera", () => (camera.isOn ? stop() : start()));
  onClick("revert", () => {
    isTouched = false;
    if (camera.saved) take(camera.saved);
  });
  onSubmit("setup", save);
  devices.addEventListener("change", start);
  // Closing the page ends the positions.
  addEventListener("beforeunload", (event) => camera.isOn && event.preventDefault());
  setInterval(follow, FOLLOW);
  onChange(() => render(form, unused()));
}

function render(form: SetupForm, unused: number[]): void {
  const { isOpen, isOn, showsPicture, reading, size, saved, draft, problems, rate } = model.camera;
  const isShown = isOpen && !model.needsToken;
  byId("camera").classList.toggle("open", isShown);
  byId("camera").inert = !isShown;
  setAttribute(byId("open-camera"), "aria-pressed", isOpen);
  setText(byId("open-camera"), isOn ? "Camera: on" : "Camera");
  byId("picture").hidden = !isOn;
  setAttribute(byId("picture"), "aria-pressed", showsPicture);
  if (!isShown) return;

  setText(byId("switch-camera"), isOn ? "Stop camera" : "Start camera");
  byId("device").hidden = byId<HTMLSelectElement>("device").length < 2;
  byId("overlay").hidden = !reading;
  byId("camera-hint").hidden = isOn;
  const setup = draft ?? saved?.setup;
  if (reading && size && setup) drawOverlay(byId("overlay"), reading, size, setup);
  setText(
    byId("camera-facts"),
    !isOn ? "" : size && reading ? `${size.width} × ${size.height}, ${rate.toFixed(1)} pictures a second` : "starting",
  );
  const fault = form.fault();
  const error = reading?.calibration?.error;
  setText(
    byId("calibration"),
    error === undefined ? "Not calibrated" : `Calibration error: ${(1000 * error).toFixed(1)} mm`,
  );
  setText(
    byId("camera-problems"),
    (fault ? [fault] : problems).map((problem) => `${problem[0].toUpperCase()}${problem.slice(1)}.`).join("\n"),
  );
  setText(byId("unused"), unused.length > 0 ? `In view, and not used: ${unused.join(", ")}` : "");
  const where = saved?.file
    ? `As in ${saved.file}`
    : "There is no fleet file to save in. Write fleet.yaml, and start the station again.";
  setText(byId("saving"), !saved ? "" : draft && saved.file ? "Not saved" : where);
  for (const id of ["save", "revert"]) setUsable(id, draft !== undefined);
  form.showReading(reading);
}
