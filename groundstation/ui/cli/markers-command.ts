import { centimetres, InputError, listSome } from "../../base/errors.ts";
import { fillSettings } from "../../model/scenario/robots.ts";
import { FAMILIES, proposeMarkers } from "../../robots/fleet/camera.ts";
import { loadFleet } from "../../robots/fleet/load.ts";
import { loadOpenCv } from "../../tracking/frames/open-cv-node.ts";
import { cellsOf } from "../../tracking/sheets/cells.ts";
import { CARD_BEYOND, drawSheets, type Label, largestSide, type Paper } from "../../tracking/sheets/sheets.ts";
import { checkOutputs, withOutputs } from "./output-file.ts";

export interface MarkersFlags {
  fleet?: string;
  out: string;
  size?: number;
  anchorSize: number;
  paper: Paper;
}

export async function runMarkers(flags: MarkersFlags): Promise<void> {
  const { camera, robots, name } = loadFleet(flags.fleet);
  const { family } = camera;
  if (robots.length === 0)
    throw new InputError("markers are for the robots of a fleet file; write fleet.yaml, or give --fleet");
  if (/\.(pdf|svg|png|jpe?g)$/i.test(flags.out))
    throw new InputError("--out: the sheets are an HTML file; a browser prints it, or saves it as PDF");
  checkOutputs(flags.out);
  const cells = FAMILIES[family].cells + 2;
  const largest = largestSide(flags.paper, cells);
  for (const [flag, side = 0] of [
    ["--size", flags.size],
    ["--anchor-size", flags.anchorSize],
  ] as const)
    if (side > largest)
      throw new InputError(
        `${flag}: with its white border, at most ${Math.floor(1000 * largest) / 1000} m fits the paper`,
      );
  const proposed = proposeMarkers(
    camera,
    robots.map(({ id }) => id),
  );
  if (Math.max(...proposed.robots.values(), ...proposed.anchors) >= FAMILIES[family].ids)
    throw new InputError(`${family} has only ${FAMILIES[family].ids} markers`);

  const cv = await loadOpenCv();
  const label = (name: string, marker: number, side: number, isAnchor: boolean): Label => ({
    name,
    detail: `${family}, marker ${marker}, ${centimetres(side)}`,
    cells: cellsOf(cv, family, marker),
    side,
    isAnchor,
  });
  // The card's corners stay within the robot's radius.
  const fitting = (radius: number): number =>
    Math.floor(1000 * Math.min(largest, Math.max(radius, Math.SQRT2 * radius - CARD_BEYOND) / (1 + 2 / cells))) / 1000;
  const labels = [
    ...robots.map(({ id, limits }) =>
      label(id, proposed.robots.get(id) as number, flags.size ?? fitting(fillSettings(limits).radius), false),
    ),
    ...proposed.anchors.map((marker) => label(`anchor ${marker}`, marker, flags.anchorSize, true)),
  ];
  const { html, pages } = drawSheets(`Markers of the fleet ${name}`, labels, flags.paper);
  await withOutputs([flags.out], async ([out]) => out?.write(html));
  console.log(
    `Wrote ${flags.out}: ${robots.length} for robots and ${proposed.anchors.length} for anchors, on ${pages} ${pages === 1 ? "page" : "pages"}. Open it in a browser, and print it at 100%.`,
  );
  const fresh = [...proposed.robots].filter(([id]) => camera.worn.every(({ robot }) => robot !== id));
  if (fresh.length > 0)
    console.log(
      `The fleet file does not have these yet: ${listSome(fresh.map(([id, marker]) => `${id} wears ${marker}`))}. The dashboard's camera set-up offers the same, and saves them.`,
    );
}
