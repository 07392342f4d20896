import type { Point } from "../../base/geometry/point.ts";
import { anticlockwise, boundsOf } from "../../model/maps/polygons.ts";
import type { CheckedPlan } from "../../model/plan/checked.ts";
import { arrivalTimes } from "../../model/plan/summary.ts";
import { traceRoute } from "../../model/scenario/segments.ts";
import { labelBranches } from "./branch-labels.ts";
import { rgbOf } from "./colours.ts";
import { scaleBar } from "./scale.ts";
import { sceneOf } from "./scene.ts";

/** Pixels: the map's longer side, the border, and the line of text below. */
const [SIZE, BORDER, FOOT] = [900, 16, 30];
const LEAST_WIDTH = 480;
const MOST_LABELS = 100;
/** Pixels of radius, for the number on a branch. */
const BADGE = 11;
const INK = "#1d2733";

const escaped = (text: string): string =>
  text
    .replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`)
    .replace(/[\p{Control}\p{Surrogate}\ufffe\uffff]/gu, " ");

/** In plain RGB, which every program that reads SVG knows. */
function colourOf(id: string): string {
  return `#${Buffer.from(rgbOf(id).map((share) => Math.round(255 * share))).toString("hex")}`;
}

/** The map, the robots at their starts, their routes, the goals, and a formation's graph. Later rounds are dashed. */
export function planToSvg(checked: CheckedPlan): string {
  const { scenario, plan } = checked;
  const { boundary, obstacles, goals, name } = sceneOf("", checked, 0, null);
  const [left, bottom, right, top] = boundsOf(boundary);
  const scale = SIZE / Math.max(right - left, top - bottom);
  const width = Math.ceil(Math.max(LEAST_WIDTH, (right - left) * scale) + 2 * BORDER);
  const height = Math.ceil((top - bottom) * scale + 2 * BORDER + FOOT);
  const px = (value: number): number => Number(value.toFixed(2));
  const at = ([x, y]: Point): Point => [
    px(width / 2 + (x - (left + right) / 2) * scale),
    px(BORDER + (top - y) * scale),
  ];
  const path = (points: readonly Point[]): string => `M${points.map((point) => at(point).join(" ")).join("L")}`;
  const circle = (centre: Point, radius: number): string =>
    `cx="${at(centre)[0]}" cy="${at(centre)[1]}" r="${px(Math.max(1.5, radius * scale))}"`;

  const { robots } = scenario;
  const smallest = Math.min(...robots.map(({ radius }) => radius));
  const routes = plan.rounds.flatMap(({ legs }, round) =>
    legs.flatMap(({ route }, robot) =>
      route.length > 0
        ? `<path d="${path(traceRoute(route))}" stroke="${colourOf(robots[robot].id)}"${round > 0 ? ' stroke-dasharray="6 4"' : ""}/>`
        : [],
    ),
  );
  const bodies = robots.map(({ id, start, radius, heading }) => {
    const corner = (turn: number, share: number): Point => [
      start[0] + share * radius * Math.cos(heading + turn),
      start[1] + share * radius * Math.sin(heading + turn),
    ];
    const arrow = path([corner(0, 0.7), corner(2.4, 0.62), corner(Math.PI, 0.15), corner(-2.4, 0.62)]);
    return `<circle ${circle(start, radius)} fill="${colourOf(id)}"><title>${escaped(id)}</title></circle><path d="${arrow}z" fill="#fff"/>`;
  });
  const labels = (robots.length > MOST_LABELS ? [] : robots).map(({ id, start, radius }) => {
    const [x, y] = at(start);
    return `<text x="${x}" y="${px(y - radius * scale - 3)}">${escaped(id)}</text>`;
  });
  const branches = plan.rounds.flatMap((round) => round.branches ?? []);
  const graph = branches.map(
    ({ line, robots }) =>
      `<path d="${path(line)}" fill="none" stroke="${robots > 0 ? "#8d98a8" : "#d3d8df"}" stroke-width="1.2" stroke-dasharray="4 3"/>`,
  );
  const counts = labelBranches(branches, (2.2 * BADGE) / scale).map(({ at: place, robots }) => {
    const [x, y] = at(place);
    return `<circle cx="${x}" cy="${y}" r="${BADGE}"/><text x="${x}" y="${px(y + 4)}" fill="#fff" font-weight="bold">${robots}</text>`;
  });
  const bar = scaleBar(scale, 120);
  const rounds = plan.rounds.length > 1 ? ` in ${plan.rounds.length} rounds` : "";
  const facts = `${robots.length} robot${robots.length > 1 ? "s" : ""}, ${Math.max(...arrivalTimes(plan)).toFixed(1)} s${rounds}`;
  const caption = escaped(name ? `${[...name].slice(0, 40).join("")}: ${facts}` : facts);
  const foot = height - BORDER;
  return `${[
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="Helvetica, Arial, sans-serif">`,
    `<title>${caption}</title>`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    `<path d="${path(boundary)}z" fill="#f7f8fa" stroke="#566173" stroke-width="1.5"/>`,
    `<path d="${obstacles.map((ring) => `${path(anticlockwise(ring))}z`).join("")}" fill="#8d98a8"/>`,
    ...graph,
    `<g fill="#fff" stroke="${INK}" stroke-width="1.2">`,
    ...goals.map((goal) => `<circle ${circle(goal, smallest)}/>`),
    `</g><g fill="none" stroke-width="${px(Math.max(0.8, Math.min(2, (smallest * scale) / 3)))}" stroke-linecap="round" stroke-linejoin="round">`,
    ...routes,
    "</g>",
    ...(scenario.moving ?? []).map(({ id, radius, timetable }) => {
      const way = timetable.map(([, x, y]): Point => [x, y]);
      const body = `<circle ${circle(way[0], radius)} fill="#8d98a8"><title>${escaped(id)}</title></circle>`;
      return `<path d="${path(way)}" fill="none" stroke="#8d98a8" stroke-width="2" stroke-dasharray="2 5"/>${body}`;
    }),
    ...bodies,
    `<g font-size="11" text-anchor="middle" fill="${INK}">`,
    ...labels,
    ...counts,
    `</g><g font-size="13" fill="${INK}"><text x="${BORDER}" y="${foot}">${caption}</text>`,
    `<text x="${px(width - BORDER - bar.pixels - 8)}" y="${foot}" text-anchor="end">${bar.label}</text></g>`,
    `<path d="M${width - BORDER} ${foot - 8}v6h${px(-bar.pixels)}v-6" fill="none" stroke="${INK}" stroke-width="1.2"/>`,
    "</svg>",
  ].join("\n")}\n`;
}
