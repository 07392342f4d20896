// The anchors' measurements, the camera's height, and which robot wears which marker.
import {
  type Anchor,
  type CameraSetup,
  FAMILIES,
  type Family,
  HEIGHTS,
  MOST_ANCHORS,
  type WornMarker,
} from "../../../../robots/fleet/camera.ts";
import type { Reading } from "../../../../tracking/tracker.ts";
import type { CameraFile } from "../../../views/camera-file.ts";
import { byId, onClick, setText } from "../dom.ts";

/** For a robot that gets its first marker. They only bound what counts as a jump, until the set-up is saved. */
const UNMEASURED = { offset: [0, 0], turn: 0, maxSpeed: 1, maxTurnRate: 6 } as const;

interface Row {
  /** The robot's id, for a row of a robot. */
  name: string;
  inputs: HTMLInputElement[];
  note: HTMLElement;
}

/** Either sign may stand before the decimals. */
const numberIn = ({ value }: HTMLInputElement): number | undefined =>
  /^\s*-?(\d+[.,]?\d*|[.,]\d+)\s*$/.test(value) ? Number(value.replace(",", ".")) : undefined;

export class SetupForm {
  private anchors: Row[] = [];
  private robots: Row[] = [];
  private saved: CameraFile | undefined;
  private readonly family = byId<HTMLSelectElement>("family");
  private readonly height = byId<HTMLInputElement>("lens-height");

  /** `unused` gives the markers in view that nothing has. */
  constructor(onEdit: () => void, unused: () => number[]) {
    this.family.append(...Object.keys(FAMILIES).map((name) => new Option(name)));
    byId("setup").addEventListener("input", onEdit);
    onClick("add-anchor", () => {
      const listed = this.anchors.map(({ inputs }) => numberIn(inputs[0]));
      if (this.anchors.length < MOST_ANCHORS)
        this.addAnchor(unused().find((marker) => !listed.includes(marker))).inputs[1].focus();
    });
  }

  fill(saved: CameraFile): void {
    const { family, height, anchors, worn } = saved.setup;
    this.saved = saved;
    this.family.value = family;
    this.height.value = String(height ?? "");
    for (const id of ["anchor-rows", "wearer-rows"]) byId(id).replaceChildren();
    this.anchors = [];
    for (const marker of saved.anchors)
      this.addAnchor(
        marker,
        anchors.find((anchor) => anchor.marker === marker),
      );
    this.robots = saved.robots.map(([id, proposed, height]) => {
      const own = worn.find(({ robot }) => robot === id);
      // Once some robots have markers, one without is taken to need none.
      const marker = own?.marker ?? (worn.length === 0 ? proposed : undefined);
      return addRow("wearer-rows", id, [
        field(`The marker of ${id}`, marker),
        field(`The height of the marker of ${id}`, height ?? undefined),
      ]);
    });
  }

  /** What the form says. A row that is not filled in counts for nothing. */
  read(): CameraSetup {
    const old = this.saved?.setup;
    const anchors = this.anchors.flatMap(({ inputs }): Anchor[] => {
      const [marker, x, y] = inputs.map(numberIn);
      return marker === undefined || x === undefined || y === undefined ? [] : [{ marker, at: [x, y] }];
    });
    const worn = this.robots.flatMap(({ name: robot, inputs }): WornMarker[] => {
      const [marker, height = 0] = inputs.map(numberIn);
      return marker === undefined
        ? []
        : [{ robot, ...UNMEASURED, ...old?.worn.find((own) => own.robot === robot), marker, height }];
    });
    return {
      family: this.family.value as Family,
      height: numberIn(this.height),
      delay: old?.delay ?? 0,
      anchors,
      worn,
    };
  }

  /** What is wrong with what has been typed, if anything. */
  fault(): string | undefined {
    const { family, height, anchors, worn } = this.read();
    const inputs = [this.height, ...[...this.anchors, ...this.robots].flatMap((row) => row.inputs)];
    const garbled = inputs.find((input) => input.value.trim() && numberIn(input) === undefined);
    if (garbled) return `"${garbled.value}" is not a number`;
    const [lowest, highest] = HEIGHTS.lens;
    if (height !== undefined && !(height >= lowest && height <= highest))
      return `the lens's height must be in metres, from ${lowest} to ${highest}`;
    const markers = [...anchors, ...worn].map(({ marker }) => marker);
    const strange = markers.find((marker) => !Number.isInteger(marker) || marker < 0 || marker >= FAMILIES[family].ids);
    if (strange !== undefined) return `${family} has no marker ${strange}`;
    const twice = markers.find((marker, at) => markers.indexOf(marker) < at);
    if (twice !== undefined) return `marker ${twice} is given twice`;
    const isHalfDone = ({ inputs }: Row): boolean =>
      inputs.slice(1).some(({ value }) => value) && inputs.some(({ value }) => !value);
    if (this.anchors.some(isHalfDone)) return "an anchor needs its marker, x and y";
    const fits = (metres = -1): boolean => metres >= 0 && metres <= Math.min(HEIGHTS.marker, height ?? Infinity);
    const flat = this.robots.find(({ inputs }) => inputs[0].value && !fits(numberIn(inputs[1])));
    return flat && `the marker of ${flat.name} needs its height above the floor, in metres`;
  }

  showReading(reading: Reading | undefined): void {
    const isInView = (marker?: number): boolean => reading?.markers.some(({ id }) => id === marker) ?? false;
    const sight = (marker?: number): string =>
      !reading || marker === undefined ? "" : isInView(marker) ? "in view" : "not in view";
    for (const { inputs, note } of this.anchors) {
      const marker = numberIn(inputs[0]);
      const error = reading?.calibration?.anchors.find(({ id }) => id === marker)?.error;
      setText(note, error !== undefined && isInView(marker) ? `${(1000 * error).toFixed(1)} mm off` : sight(marker));
    }
    for (const { name, inputs, note } of this.robots) {
      const pose = reading?.robots.find(({ id }) => id === name);
      setText(note, pose ? `${pose.x.toFixed(3)}, ${pose.y.toFixed(3)}` : sight(numberIn(inputs[0])));
    }
  }

  private addAnchor(marker?: number, anchor?: Anchor): Row {
    const name = `anchor ${this.anchors.length + 1}`;
    const inputs = [
      field(`The marker of ${name}`, marker),
      field(`x of ${name}`, anchor?.at[0]),
      field(`y of ${name}`, anchor?.at[1]),
    ];
    const row = addRow("anchor-rows", "", inputs);
    this.anchors.push(row);
    return row;
  }
}

/** Not of the type "number", which in some languages drops a decimal comma without a word. */
function field(label: string, value: number | undefined): HTMLInputElement {
  const input = Object.assign(document.createElement("input"), { value: String(value ?? ""), inputMode: "decimal" });
  input.setAttribute("aria-label", label);
  return input;
}

function addRow(table: string, name: string, inputs: HTMLInputElement[]): Row {
  const row = byId<HTMLTableSectionElement>(table).insertRow();
  if (name) setText(row.insertCell(), name);
  for (const input of inputs) row.insertCell().append(input);
  return { name, inputs, note: row.insertCell() };
}
