import { hueOf } from "../../views/colours.ts";
import type { RobotFrame } from "../../views/picture.ts";
import { byId, setAttribute, setText } from "./dom.ts";
import { complain } from "./header.ts";
import { changed, lostFor, model, onChange } from "./model.ts";
import { isStale, lookOf, seconds } from "./states.ts";
import { ask } from "./station.ts";

/** Seconds. A robot tells its status every second. */
const LATE = 2.5;
const FAULTS = { frozen: "Freeze", cut: "Cut" } as const;

interface Row {
  element: HTMLTableRowElement;
  name: HTMLButtonElement;
  cells: HTMLTableCellElement[];
  faults: HTMLButtonElement[];
  isInView: boolean;
}

/** Only the rows in view are kept up to date, so a large fleet costs little. */
export function showFleet(): void {
  const body = byId<HTMLTableSectionElement>("robots");
  const rows = new Map<string, Row>();
  let order = "";
  let revealed: string | undefined;
  const sight = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        const row = rows.get((target as HTMLElement).dataset.id ?? "");
        if (row) row.isInView = isIntersecting;
      }
      changed();
    },
    { root: byId("fleet-scroll"), rootMargin: "300px" },
  );

  onChange(() => {
    const { robots = [] } = model.frame ?? {};
    const ids = robots.map(({ id }) => id);
    if (JSON.stringify(ids) !== order) {
      order = JSON.stringify(ids);
      for (const id of ids) if (!rows.has(id)) rows.set(id, createRow(id));
      body.replaceChildren(...ids.map((id) => (rows.get(id) as Row).element));
      for (const element of body.rows) sight.observe(element);
    }
    const priorities = new Map(model.scene?.parts.map(({ id, priority }) => [id, priority]));
    for (const robot of robots) {
      const row = rows.get(robot.id) as Row;
      if (row.isInView) fillRow(row, robot, priorities.get(robot.id));
    }
    const selected = rows.get(model.selected ?? "");
    if (selected && revealed !== model.selected) reveal(selected.element);
    revealed = model.selected;
    const online = robots.filter(({ state }) => state !== "offline").length;
    const waiting = robots.filter(({ wait }) => wait).length;
    const count = model.about?.kind === "plan" ? `${robots.length} robots` : `${online} of ${robots.length} online`;
    setText(byId("fleet-facts"), waiting > 0 ? `${count} · ${waiting} waiting` : count);
  });
}

/** `scrollIntoView` would scroll the page too, away from the map. */
function reveal({ offsetTop, offsetHeight }: HTMLElement): void {
  const scroller = byId("fleet-scroll");
  const lowest = offsetTop + offsetHeight - scroller.clientHeight;
  scroller.scrollTop = Math.max(lowest, Math.min(scroller.scrollTop, offsetTop - offsetHeight));
}

function createRow(id: string): Row {
  const element = document.createElement("tr");
  element.dataset.id = id;
  element.addEventListener("click", () => model.selected !== id && changed({ selected: id, chart: undefined }));
  const head = element.appendChild(Object.assign(document.createElement("th"), { scope: "row" }));
  const name = head.appendChild(Object.assign(document.createElement("button"), { textContent: id, title: id }));
  name.style.setProperty("--hue", String(hueOf(id)));
  const cells = Array.from({ length: 6 }, () => element.insertCell());
  const cell = Object.assign(element.insertCell(), { className: "simulated" });
  const faults = Object.entries(FAULTS).map(([fault, label]) => {
    const button = cell.appendChild(Object.assign(document.createElement("button"), { textContent: label }));
    button.setAttribute("aria-label", `${label} ${fault === "cut" ? "the link of " : ""}${id}`);
    button.addEventListener("click", () =>
      ask("/page/meddle", { id, [fault]: button.getAttribute("aria-pressed") !== "true" }).catch(complain),
    );
    return button;
  });
  return { element, name, cells, faults, isInView: true };
}

function fillRow({ element, name, cells, faults }: Row, robot: RobotFrame, priority: number | undefined): void {
  const { offset, silence, memory, version, program, problem, position } = robot;
  const { sign, word, tone } = lookOf(robot);
  const link = silence === null ? null : silence + lostFor();
  const isLate = link !== null && link > LATE;
  const texts = [
    `${sign} ${word}${position && isStale(robot) ? ", stale" : ""}`,
    priority,
    offset === null ? null : seconds(offset),
    link === null ? null : `${isLate ? "! " : ""}${seconds(link)}`,
    memory,
    version ?? (model.about?.kind === "simulation" ? "sim" : null),
  ];
  for (const [at, text] of texts.entries()) setText(cells[at], String(text ?? "–"));
  setAttribute(cells[0], "data-tone", tone);
  setAttribute(cells[0], "title", problem ?? word);
  setAttribute(cells[3], "data-tone", isLate ? "bad" : "plain");
  setAttribute(cells[5], "title", program ?? "");
  setAttribute(name, "aria-current", robot.id === model.selected);
  element.classList.toggle("selected", robot.id === model.selected);
  for (const [at, isOn] of [robot.frozen, robot.cut].entries()) setAttribute(faults[at], "aria-pressed", isOn === true);
}
