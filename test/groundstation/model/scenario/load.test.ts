import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { loadScenario, parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import type { Scenario } from "../../../../groundstation/model/scenario/scenario.ts";
import { draw, faultOf, folder, unlessRefused, write, writeRosMap } from "../maps/fixtures.ts";

const LAB = `map:
  size: [6, 4]
robots:
  - { id: r1, start: [1, 1] }
  - { id: r2, start: [2, 1] }
goals: [[5, 3]]
`;
const LAB_DATA = {
  map: { size: [6, 4] },
  robots: [
    { id: "r1", start: [1, 1] },
    { id: "r2", start: [2, 1] },
  ],
  goals: [[5, 3]],
};

const load = (content: string | Uint8Array): Scenario => loadScenario(write("lab.yaml", content));
const withMap = (keys: string): string => LAB.replace("size: [6, 4]", keys.replaceAll("\n", "\n  "));
const withSetting = (keys: string): string => LAB.replace("[2, 1]", `[2, 1], ${keys}`);
const withId = (id: string): string => LAB.replace("r2", id);

describe("values", () => {
  test("everything optional has a default", () => {
    const { robots, map, ...rest } = load(LAB);
    expect(rest).toEqual({ name: "lab", goals: [[5, 3]], objective: "makespan", roadmap: "auto", rounds: false });
    expect(map).toEqual({ kind: "polygons", boundary: JSON.parse("[[0,0],[6,0],[6,4],[0,4]]"), obstacles: [] });
    expect(robots[0]).toEqual({
      id: "r1",
      start: [1, 1],
      heading: 0,
      radius: 0.06,
      margin: 0.02,
      maxSpeed: 0.2,
      maxAccel: 0.4,
      maxTurnRate: 2,
      latency: 0.3,
      drive: "differential",
    });
  });

  test("a robot overrides the defaults, with zeros too", () => {
    const defaults = { heading: 1, radius: 0.1, margin: 0.5, maxSpeed: 2, maxAccel: 3, maxTurnRate: 4, latency: 5 };
    const own = { heading: 0, radius: 0.2, margin: 0, maxSpeed: 1, maxAccel: 1000, maxTurnRate: 1, latency: 0 };
    const { robots } = parseScenario({
      ...LAB_DATA,
      defaults: { ...defaults, drive: "holonomic" },
      robots: [LAB_DATA.robots[0], { ...LAB_DATA.robots[1], ...own, drive: "differential" }],
    });
    expect(robots).toMatchObject([
      { ...defaults, drive: "holonomic" },
      { ...own, drive: "differential" },
    ]);
  });

  test("reads the planning choices", () => {
    const scenario = load(`${LAB}version: 1\nobjective: total\nroadmap: visibility\nrounds: true`);
    expect(scenario).toMatchObject({ objective: "total", roadmap: "visibility", rounds: true });
  });

  test.each(["7", "007", "1.10", "0x1F", "1e3", "12345678901234567890", "no", "ü/#+ 1", "🤖".repeat(64)])(
    "keeps the id %s as typed",
    (id) => expect(load(withId(id)).robots[1].id).toBe(id),
  );

  test("a parsed number becomes an id unless it has lost digits", () => {
    const parse = (id: number): Scenario => parseScenario({ ...LAB_DATA, robots: [{ id, start: [1, 1] }] });
    expect(parse(7).robots[0].id).toBe("7");
    expect(faultOf(() => parse(2 ** 60))).toMatch(/^scenario: robots\[0\]\.id .* give the id as text$/);
  });

  test("a thousand robots may share an anchor", () => {
    const lines = Array.from({ length: 1000 }, (_, id) => `  - { <<: *small, id: ${id}, start: [${id + 1}, 1] }`);
    const head = "map: { size: [2000, 2] }\ngoals: [[1, 1]]\ndefaults: &small { radius: 0.01 }\nrobots:\n";
    expect(load(head + lines.join("\n")).robots[999]).toMatchObject({ id: "999", start: [1000, 1], radius: 0.01 });
  });
});

describe("maps", () => {
  test("rings lose their repeated corners", () => {
    const { map } = load(withMap("boundary: [[0, 0], [20, 0], [20, 0], [0, 20], [0, 0]]\nobstacles:"));
    expect(map).toEqual({ kind: "polygons", boundary: JSON.parse("[[0,0],[20,0],[0,20]]"), obstacles: [] });
  });

  test("a map file is found from the scenario's folder, or by its absolute path", () => {
    const absolute = write("maps/hall.map", "type octile\nheight 2\nwidth 2\nmap\n..\n@.\n");
    for (const file of ["../maps/hall.map", absolute]) {
      const { map } = parseScenario(
        { ...LAB_DATA, map: { file, cell: 2.6 }, goals: [[4, 4]] },
        join(folder, "a/b.yaml"),
      );
      expect(draw(map)).toEqual(["..", "#."]);
      expect(map).toMatchObject({ cell: 2.6 });
    }
  });

  test("a ROS map has its own cell size", () => {
    writeRosMap("P2 1 1 1 1", { resolution: 10 });
    expect(load(withMap("file: ros.yaml")).map).toMatchObject({ kind: "grid", cell: 10 });
    expect(faultOf(() => load(withMap("file: ros.yaml\ncell: 1")))).toContain('leave out "cell"');
  });
});

describe("files", () => {
  test.each<[string, string | Uint8Array]>([
    ["JSON", JSON.stringify(LAB_DATA)],
    ["JSON with tabs", JSON.stringify(LAB_DATA, null, "\t")],
    ["block YAML", stringify(LAB_DATA)],
    ["a byte-order mark and CRLF", `\ufeff${LAB.replaceAll("\n", "\r\n")}`],
    ["UTF-16 LE", Buffer.from(`\ufeff${LAB}`, "utf16le")],
    ["UTF-16 BE", Buffer.from(`\ufeff${LAB}`, "utf16le").swap16()],
  ])("reads %s", (_, content) => {
    expect(load(content)).toEqual(parseScenario({ ...LAB_DATA, name: "lab" }));
  });

  test("refuses what is not a readable file", () => {
    expect(faultOf(() => loadScenario(join(folder, "gone.yaml")))).toBe("gone.yaml: no such file");
    expect(faultOf(() => loadScenario(folder))).toContain("this is a folder");
    expect(faultOf(() => load(Buffer.alloc(9 * 2 ** 20, " ")))).toContain("larger than the limit of 8 MiB");
    expect(faultOf(() => load(withId("\0")))).toMatch(/^lab.yaml:5: .* save the file as UTF-8/);
  });

  test.each(["[]", "{}", "[1]"])("refuses aliases that multiply %s", (seed) => {
    const levels = Array.from({ length: 30 }, (_, level) => `k${level + 1}: &k${level + 1} [*k${level}, *k${level}]`);
    expect(faultOf(() => load(`k0: &k0 ${seed}\n${levels.join("\n")}`))).toContain("aliases expand to more than");
  });

  test("refuses deep nesting, and a flood of faults", () => {
    expect(faultOf(() => load("[".repeat(20_000) + "]".repeat(20_000)))).toContain("lab.yaml");
    const boundary = new Array(150_000).fill("corner");
    expect(faultOf(() => parseScenario({ ...LAB_DATA, map: { obstacles: [boundary] } }))).toMatch(/^scenario: /);
  });
});

describe("faults", () => {
  test.each([
    ["# nothing\n", "lab.yaml: the file is empty"],
    ["- 1", "lab.yaml:1: must be a set of keys and values, not a list of 1"],
    [LAB.replace("  size", "\tsize"), "lab.yaml:2: not valid YAML or JSON: Tabs"],
    [`${LAB}---\n${LAB}`, "lab.yaml:7: a second YAML document"],
    [`${LAB}goals: []`, 'lab.yaml:7: the key "goals" is given twice'],
    [`${LAB}defaults: &loop { radius: *loop }`, "lab.yaml:7: the alias *loop needs a complete anchor"],
    [`${LAB}__proto__: { rounds: true }`, "lab.yaml:7: __proto__: unknown key"],
    [LAB.replace("goals", "gaols"), 'lab.yaml:6: gaols: unknown key; did you mean "goals"?'],
    [
      LAB.replace("r2, start", "r2, strat"),
      'lab.yaml:5: robots[1].strat (id "r2"): unknown key; did you mean "start"?',
    ],
    [`${LAB}defaults:\n  max_speed: 1`, 'lab.yaml:8: defaults.max_speed: unknown key; did you mean "maxSpeed"?'],
    [withSetting("maxAcceleration: 1"), 'did you mean "maxAccel"?'],
    [withMap("colour: red"), "map.colour: unknown key; the keys here are size, boundary, obstacles, file, cell"],
    [LAB.replace(", start: [2, 1]", ""), 'lab.yaml:5: robots[1].start (id "r2"): missing; it must be a point [x, y]'],
    [LAB.replace("[[5, 3]]", "[5, 3]"), "lab.yaml:6: goals[0]: must be a point [x, y], not 5"],
    [LAB.replace("[[5, 3]]", "[]"), "goals: must list at least one goal"],
    [LAB.replace(/robots:.*goals/s, "robots: []\ngoals"), "robots: must list at least one robot"],
    [LAB.replace("[5, 3]", "[5, 1e300]"), "goals[0][1]: must be at most 1000000, not 1e+300"],
    [withSetting("radius: 0"), 'lab.yaml:5: robots[1].radius (id "r2"): must be at least 0.001, not 0'],
    [withSetting("radius: 6cm"), 'must be a number, not "6cm"'],
    [withSetting("margin: -0.1"), "must be at least 0, not -0.1"],
    [withSetting("maxSpeed: .inf"), "must be a number, not Infinity"],
    [withSetting("heading: .nan"), "must be a number, not NaN"],
    [withSetting("drive: tank"), 'must be differential, holonomic or car, not "tank"'],
    [`${LAB}rounds: yes`, 'lab.yaml:7: rounds: must be true or false, not "yes"'],
    [`${LAB}version: 2\nnewKey: 1`, "lab.yaml:7: version: version 2 needs a newer Giveway"],
    [withId("r1"), 'lab.yaml:5: robots[1].id (id "r1"): robots[0] has this id already'],
    [withId('"7"').replace("r1", "7"), "has this id already"],
    [withId('""'), "must have from 1 to 64 characters, not 0"],
    [withId("x".repeat(65)), "must have from 1 to 64 characters, not 65"],
    [withId('"a\\tb"'), "must not contain control characters"],
    [withId('"a\\ud800"'), "lone surrogates"],
    [withMap("obstacles: []"), "lab.yaml:1: map: needs one of size, boundary and file"],
    [withMap("size: [6, 4]\nfile: a.map"), "lab.yaml:3: map.file: cannot be given together with size"],
    [withMap("size: [6, 4]\ncell: 2"), "map.cell: applies only to a MovingAI map file"],
    [withMap("file: a.map\nobstacles: [[[0, 0], [1, 0], [1, 1]]]"), "map.obstacles: cannot be added to a map file"],
    [withMap("file: gone.map"), "lab.yaml:2: map.file: gone.map: no such file"],
    [withMap("boundary: [[0, 0], [9, 9], [0, 0]]"), "map.boundary: a polygon needs at least 3 different corners"],
    [withSetting("goal: [3, 3], parked: true"), 'robots[1].parked (id "r2"): cannot be given together with goal'],
    [withSetting("goal: [30, 3]"), 'robots[1].goal (id "r2"): [30, 3] is outside the map'],
    [withSetting("goals: [[3, 3], [3.01, 3]]"), '[3.01, 3] is 0.01 m from a goal of robot "r2"'],
    [withMap("boundary: [[0, 0], [9, 0], [0, 9], [9, 9]]"), "the edges [9, 0] to [0, 9] and [9, 9] to [0, 0] cross"],
  ])("case %# is refused with its cause", (text, message) => {
    expect(faultOf(() => load(text))).toContain(message);
  });

  test.each([
    [`${LAB}defaults: { drive: quadrotor }`, "lab.yaml:7: defaults.drive: the quadrotor drive"],
    [`${LAB}defaults: { halfHeight: 1 }`, "lab.yaml:7: defaults.halfHeight: a 3-D body"],
    [withMap("boxes: []"), "lab.yaml:2: map.boxes: a 3-D obstacle"],
    [LAB.replace("[5, 3]", "[5, 3, 1]"), "lab.yaml:6: goals[0]: a 3-D point"],
  ])("feature %# is refused on a floor", (text, message) => {
    expect(faultOf(() => load(text))).toBe(`${message} needs a map whose size has three numbers`);
  });

  test("no edit of the text raises anything but an InputError", () => {
    const insertions = fc.string({ unit: fc.constantFrom(..."[]{}:,-&*!?|>#'\"<%\n .09ea"), maxLength: 5 });
    fc.assert(
      fc.property(fc.nat(LAB.length), fc.nat(8), insertions, (at, removed, inserted) => {
        unlessRefused(() => load(LAB.slice(0, at) + inserted + LAB.slice(at + removed)));
      }),
      { numRuns: 500 },
    );
  });

  test("no value of a key raises anything but an InputError", () => {
    fc.assert(
      fc.property(fc.anything({ withBigInt: true, withNullPrototype: true, maxDepth: 3 }), (value) => {
        unlessRefused(() => parseScenario(value));
        for (const key of ["map", "defaults", "robots", "goals", "version"]) {
          unlessRefused(() => parseScenario({ ...LAB_DATA, [key]: value }));
        }
        unlessRefused(() => parseScenario({ ...LAB_DATA, robots: [{ id: value, start: value }] }));
        unlessRefused(() => parseScenario({ ...LAB_DATA, map: { size: [6, 4], obstacles: value } }));
      }),
    );
  });
});
