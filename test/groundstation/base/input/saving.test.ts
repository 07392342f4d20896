// Every kind of file gives the same result however it was saved.
import { readFileSync } from "node:fs";
import { afterEach, describe, expect, test, vi } from "vitest";
import { readMapFile } from "../../../../groundstation/model/maps/read-map.ts";
import { loadScenario, parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import { withChanges } from "../../../../groundstation/robots/fleet/edit.ts";
import { loadFleet } from "../../../../groundstation/robots/fleet/load.ts";
import { examplePath } from "../../../support/examples.ts";
import { draw, faultOf, folder, write } from "../../model/maps/fixtures.ts";

const SCENARIO = `name: lab
map: { size: [6, 4] }
defaults: { maxSpeed: 0.3 }
robots: [{ id: René’s €, start: [1, 1] }]
goals: [[5, 3]]
`;
const FLEET = readFileSync(examplePath("fleet"), "utf8");
const ROS = "image: küche.pgm\nresolution: 1\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.65\nfree_thresh: 0.2\n";
const GRID = "type octile\nheight 1\nwidth 3\nmap\n.@.\n";
const XML = `<?xml version="1.0"?>
<multiagentproblem>
  <environment><boundary>0,0 900,0 900,600 0,600</boundary><obstacles><obstacle>400,200 500,200 500,300</obstacle></obstacles></environment>
  <agents>
    <agent><start><point><x>100</x><y>150</y></point></start><target><point><x>800</x><y>450</y></point></target><radius>20</radius><maxspeed>2</maxspeed></agent>
  </agents>
</multiagentproblem>`;
write("küche.pgm", "P2 2 1 255 0 254");
write("grid.map", GRID);

const inScenario = (keys, at = "scenario.yaml") =>
  parseScenario(
    { map: { size: [6, 4] }, robots: [{ id: "a", start: [0.5, 0.5] }], goals: [[2.5, 0.5]], ...keys },
    `${folder}/${at}`,
  );

const KINDS = [
  ["lab.yaml", SCENARIO, loadScenario],
  ["fleet.yaml", FLEET, (file) => loadFleet(file).robots],
  ["ros.yaml", ROS, readMapFile],
  ["cells.map", GRID, readMapFile],
  ["room.txt", "[BORDER]\n0 0\n5 0\n5 4.5\n", readMapFile],
  ["agents.scen", "version 1\n0\tgrid.map\t3\t1\t0\t0\t2\t0\t2\n", loadScenario],
  ["problem.xml", XML, loadScenario],
  ["robots.csv", "id,x,y\nRené’s €,1,1.5\n", (robots) => inScenario({ robots })],
];
const BYTES_1252 = { "’": 0x92, "€": 0x80 };
const WAYS = {
  "with a byte-order mark": (text) => `\ufeff${text}`,
  "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "with CR": (text) => text.replaceAll("\n", "\r"),
  "with Ctrl-Z at its end": (text) => `${text}\x1a`,
  "as UTF-16 LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "as UTF-16 BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "as UTF-16 without a mark": (text) => Buffer.from(text, "utf16le"),
  "as Windows-1252": (text) => Buffer.from([...text].map((sign) => BYTES_1252[sign] ?? sign.charCodeAt(0))),
};

const warnings = vi.spyOn(console, "error").mockImplementation(() => {});
afterEach(() => {
  warnings.mockClear();
  vi.unstubAllEnvs();
});

describe.each(KINDS)("%s", (name, text, read) => {
  test.each(Object.entries(WAYS))("%s", (_, save) => {
    const plain = read(write(name, text));
    expect(read(write(name, save(text)))).toEqual(plain);
  });

  test("with its extension in capitals", () => {
    const capitals = name.replace(/\.\w+$/, (extension) => extension.toUpperCase());
    expect(read(write(capitals, text))).toEqual(read(write(name, text)));
  });
});

test("a guessed code page is told, and another can be named", () => {
  const [before, after] = SCENARIO.split("René’s €");
  const file = write("lab.yaml", Buffer.concat([before, [0xc8, 0x61, 0x70], after].map((part) => Buffer.from(part))));
  expect(loadScenario(file).robots[0].id).toBe("Èap");
  vi.stubEnv("GIVEWAY_ENCODING", "windows-1250");
  expect(loadScenario(file).robots[0].id).toBe("Čap");
  expect(warnings.mock.calls).toEqual([
    [expect.stringContaining("lab.yaml:4: not UTF-8, so it is read as windows-1252")],
  ]);
  vi.stubEnv("GIVEWAY_ENCODING", "czech");
  expect(faultOf(() => loadScenario(file))).toContain('"czech" is no encoding');
});

describe("keys in another letter case", () => {
  const shout = (text) => text.replace(/\w+(?=:\s)/g, (key) => key.toUpperCase());

  test.each(KINDS.slice(0, 3))("in %s", (name, text, read) => {
    const plain = read(write(name, text));
    expect(read(write(name, shout(text)))).toEqual(plain);
  });

  test("are the same key when given twice, or when a fleet file is edited", () => {
    expect(faultOf(() => loadScenario(write("lab.yaml", `${SCENARIO}Goals: []`)))).toBe(
      'lab.yaml:6: the key "Goals" is given twice',
    );
    const edited = withChanges(write("fleet.yaml", shout(FLEET)), { robots: new Map([["r1", { track: 0.123 }]]) });
    expect(edited.match(/^robots:/gim)).toHaveLength(1);
    expect(JSON.stringify(loadFleet(write("fleet.yaml", edited)).robots[0])).toContain("0.123");
  });
});

test.each([
  "Meine Räume/Saal 1.map",
  "meine räume/SAAL 1.MAP",
  "Meine Räume\\Saal 1.map",
  "Meine Ra\u0308ume/Saal 1.map",
])("a map named as %s is found", (file) => {
  write("Meine Räume/Saal 1.map", GRID);
  expect(draw(inScenario({ map: { file } }).map)).toEqual([".#."]);
});

test("of two names that differ only in case, neither is guessed", () => {
  for (const name of ["Two.map", "TWO.map"]) write(name, GRID);
  expect(faultOf(() => inScenario({ map: { file: "two.map" } }))).toContain("two.map: no such file");
});

test.each([
  ["[1, 1]", "[0,5, 1,5]", 'lab.yaml:4: robots[0].start: "[0,5, 1,5]" is ambiguous'],
  ["[1, 1]", "[0,5, 1]", 'lab.yaml:4: robots[0].start: "[0,5, 1]" is ambiguous'],
  ["[1, 1]", "[0,5,1,5]", "not a list of 4; decimals need a point"],
  ["0.3", "0,3", "lab.yaml:3: defaults.maxSpeed: 0,3 has a decimal comma"],
  [
    "{ maxSpeed: 0.3 }",
    "\n  maxSpeed: 0,3",
    'lab.yaml:4: defaults.maxSpeed: must be a number, not "0,3"; decimals need a point',
  ],
  [
    "[6, 4]",
    "[6, 4], obstacles: [[[2, 1], [4, 1], [4, 2], [2, 1], [4, 1], [4, 2]]]",
    "the edge [2, 1] to [4, 1] is given twice",
  ],
  ["[[5, 3]]", "star.svg", "a drawing is named as { svg: FILE }"],
  ["name: lab", "format: giveway-plan", "lab.yaml: is a saved plan"],
  ["maxSpeed", "max_sped", 'lab.yaml:3: defaults.max_sped: unknown key; did you mean "maxSpeed"?'],
  ["[5, 3]", "[".repeat(70) + "]".repeat(70), "lab.yaml:5: lists and keys are nested more than 64 deep"],
])("%s written as %s is refused", (usual, written, message) => {
  expect(faultOf(() => loadScenario(write("lab.yaml", SCENARIO.replace(usual, written))))).toContain(message);
});

test("unknown space that a ROS map's threshold makes free is told", () => {
  write("grey.pgm", "P2 2 1 255 205 254");
  const read = (threshold) =>
    draw(readMapFile(write("grey.yaml", ROS.replace("küche", "grey").replace("0.2", threshold))));
  expect([read("0.196"), warnings.mock.calls.length, read("0.25"), warnings.mock.calls.length]).toEqual([
    ["#."],
    0,
    [".."],
    1,
  ]);
});

test("too many robots or goals are refused", () => {
  const robots = Array.from({ length: 20_001 }, (_, id) => ({ id, start: [1, 1] }));
  expect(faultOf(() => inScenario({ robots }))).toContain("robots: must list at most 20000 robots");
  expect(faultOf(() => inScenario({ goals: new Array(50_001).fill([1, 1]) }))).toContain("at most 50000 goals");
});

test("Čáp's XML is a mission in its own units, or a map to scale", () => {
  const { robots, goals } = loadScenario(write("problem.xml", XML));
  expect([robots, goals]).toMatchObject([[{ start: [100, 150], radius: 20, maxSpeed: 2 }], [[800, 450]]]);
  expect(inScenario({ map: { file: "problem.xml", scale: 0.01 } }).map.obstacles).toEqual([
    [
      [4, 2],
      [5, 2],
      [5, 3],
    ],
  ]);
  expect(faultOf(() => loadScenario(write("problem.xml", XML.replace("150", "1,5"))))).toBe(
    'problem.xml:5: must be a number, not "1,5"',
  );
});
