// Boxes are drawn like glass, so that what is inside a structure shows.
import type { FlightRound } from "../../../model/plan/flight.ts";
import type { Box, FlightScenario, Point3 } from "../../../model/scenario/flight-scenario.ts";
import { placeOn } from "../../../planning/flight/piece.ts";
import { colourOf, font, type Pen, shortened, strokeLine, theme } from "../page/paint.ts";
import type { Projection } from "./projection.ts";

const STEPS_A_PIECE = 12;
const MOST_NAMES = 40;
const TURN = 2 * Math.PI;

/** A box's faces, each by its corners. A corner's bits say on which axes it is at the high end. */
const FACES = [
  [0, 1, 3, 2],
  [4, 5, 7, 6],
  [0, 1, 5, 4],
  [2, 3, 7, 6],
  [0, 2, 6, 4],
  [1, 3, 7, 5],
];

/** `places` are the vehicles' at this moment, which is in the `round`. */
export function drawAir(
  pen: Pen,
  camera: Projection,
  scenario: FlightScenario,
  round: FlightRound,
  places: Point3[],
): void {
  const { map, robots, goals } = scenario;
  const trace = (points: Point3[]): void =>
    strokeLine(
      pen,
      points.map((point) => camera.project(point).slice(0, 2) as [number, number]),
    );
  const drawBox = (box: Box, faces: number[][], fill: number, edge: number): void => {
    for (const face of faces) {
      pen.globalAlpha = edge;
      trace([...face, face[0]].map((corner) => [0, 1, 2].map((axis) => box[(corner >> axis) & 1][axis]) as never));
      pen.globalAlpha = fill;
      pen.fill();
    }
  };
  const room: Box = [[0, 0, 0], map.size];
  Object.assign(pen, { strokeStyle: theme.line, fillStyle: theme.floor, lineWidth: 1 });
  drawBox(room, FACES.slice(0, 1), 1, 1);
  drawBox(room, FACES.slice(1), 0, 1);
  Object.assign(pen, { strokeStyle: theme.wall, fillStyle: theme.wall });
  for (const box of map.boxes) {
    const within = box.map((corner) => corner.map((value, axis) => Math.max(0, Math.min(map.size[axis], value))));
    drawBox(within as never, FACES, 0.045, 0.35);
  }

  round.legs.forEach(({ pieces, goal }, robot) => {
    Object.assign(pen, { strokeStyle: colourOf(robots[robot].id), globalAlpha: 0.8, lineWidth: 1.5 });
    trace(
      pieces.flatMap((piece) =>
        Array.from({ length: STEPS_A_PIECE + 1 }, (_, step) => placeOn(piece, (piece.duration * step) / STEPS_A_PIECE)),
      ),
    );
    if (goal === null) return;
    const [x, y] = camera.project(goals[goal]);
    pen.beginPath();
    pen.arc(x, y, 4, 0, TURN);
    pen.stroke();
  });

  const seen = places.map((place, robot) => ({ place, pixel: camera.project(place), ...robots[robot] }));
  for (const { id, place, pixel, radius, halfHeight } of seen.sort((a, b) => b.pixel[2] - a.pixel[2])) {
    const [x, y] = pixel;
    const [wide, tall] = camera.outline(radius, halfHeight).map((pixels) => Math.max(2, pixels));
    // A line down to the floor tells its height from its distance.
    Object.assign(pen, { strokeStyle: theme.soft, globalAlpha: 0.35, lineWidth: 1 });
    trace([place, [place[0], place[1], 0]]);
    Object.assign(pen, { fillStyle: colourOf(id), strokeStyle: theme.card, globalAlpha: 0.9 });
    for (const height of [tall, camera.outline(radius, 0)[1]]) {
      pen.beginPath();
      pen.ellipse(x, y, wide, height, 0, 0, TURN);
      if (height === tall) pen.fill();
      pen.stroke();
    }
    Object.assign(pen, { fillStyle: theme.ink, globalAlpha: 1, font: font(11, 600), textAlign: "center" });
    if (robots.length <= MOST_NAMES) pen.fillText(shortened(id, 14), x, y - tall - 8);
  }
}
