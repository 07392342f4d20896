import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { withChanges } from "../../../../groundstation/robots/fleet/edit.ts";
import { findFleet } from "../../../../groundstation/robots/fleet/home.ts";
import { loadFleet } from "../../../../groundstation/robots/fleet/load.ts";
import { openFolder, readSecrets, robotPassword } from "../../../../groundstation/robots/fleet/secrets.ts";
import { openWorkplace } from "../../../support/command.ts";
import { examplePath } from "../../../support/examples.ts";
import { faultOf, folder, write } from "../../model/maps/fixtures.ts";

const load = (text) => loadFleet(write("fleet.yaml", text));

test("the example has five robots, and a mission for them", () => {
  expect(loadFleet(examplePath("fleet")).robots.map(({ hardware }) => hardware.board)).toEqual(Array(5).fill("esp32"));
});

test("a robot's keys go over the defaults, motor by motor, and paths count from the file", () => {
  const fleet = load(`
    name: 007
    wifi: { name: 1.50, password: 00123456 }
    defaults: { radius: 0.09, left: { deadBand: 0.3, topSpeed: 0.5 } }
    robots: [{ id: a, maxSpeed: 0.1, left: { topSpeed: 0.4 } }, { id: b, board: own/b.ts }]`);
  expect(fleet).toMatchObject({
    name: "007",
    wifi: { name: "1.50", password: "00123456" },
    folder: join(folder, ".giveway/007"),
  });
  expect(fleet.robots[0].limits).toEqual({ radius: 0.09, maxSpeed: 0.1 });
  expect(fleet.robots[0].hardware.body.left).toMatchObject({ deadBand: 0.3, topSpeed: 0.4 });
  expect(fleet.robots[1].hardware.board).toBe(join(folder, "own/b.ts"));
});

test("no name leads out of the secrets' folder", () => {
  fc.assert(
    fc.property(fc.oneof(fc.constantFrom(".", "..", "../x", "a\\b"), fc.string({ minLength: 1 })), (name) => {
      const within = load(JSON.stringify({ name })).folder.slice(join(folder, ".giveway/").length);
      expect(within).toMatch(/^[^./\\]+$/);
    }),
  );
});

test.each([
  ["version: 2", "needs a newer Giveway"],
  ["robots: [{ id: a, wheelDiamter: 1 }]", 'did you mean "wheelDiameter"'],
  ["robots: [{ id: a }, { id: a }]", "has this id already"],
  ["robots: [{ id: a, port: 'udp://x' }]", 'robots[0].port (id "a"): must be a serial port'],
  ["defaults: { left: { pins: [25, 26] } }\nrobots: [{ id: a }]", "fleet.yaml:1: defaults.left.pins"],
  ["broker: mqtts://host", "robots cannot use TLS"],
  ["broker: 192.168.1.10", "must look like mqtt://"],
  [`wifi: { name: ${"ä".repeat(16)}, password: hunter22 }`, "1 to 31 bytes, and this has 32"],
  ["wifi: { name: lab, password: hunter2 }", "8 to 63 bytes"],
  ["wifi: hunter22", "must have a name"],
  ["wifi: { name: lab, password: my,hunter22 }", "put both in quotes"],
  ["wifi: { name: lab, password: [hunter22] }", "put both in quotes"],
  ["broker: mqtt://me:hunter22@host", "must hold no login"],
  ["wifi: { name: lab, password: *hunter22 }", "fleet.yaml:1: not valid"],
  ['wifi:\n  name: lab\n  password: "\\hunter22"', "fleet.yaml:3: not valid"],
  ["wifi:\n  name: lab\n  password:\n    *hunter22", "fleet.yaml:4: not valid"],
  ["wifi:\n  name: lab\n  password: |hunter22", "fleet.yaml:3: not valid"],
])("%j is refused, and no password is shown", (text, cause) => {
  const fault = faultOf(() => load(text));
  expect(fault).toContain(cause);
  expect(fault).not.toContain("hunter2");
});

test("a broken file still leads to its station", () => {
  const home = load('name: "my lab"');
  openFolder(home);
  expect(findFleet(write("fleet.yaml", 'name: "my lab" # ours\nrobots: [{'))).toMatchObject({ folder: home.folder });
});

test("findings go into one robot's entry, and the rest of the file stays", () => {
  const file = write(
    "edit.yaml",
    "# Ours\nwifi: {name: lab, password: 00123456}\nrobots:\n  - {id: a, left: {encoder: 34}} # red\n  - {id: b}\n",
  );
  const text = withChanges(file, { robots: new Map([["a", { left: { reversed: true }, track: 0.12 }]]) });
  expect(text).toMatch(/^# Ours\nwifi: \{name: lab, password: "00123456"\}\n.*# red.*- \{id: b\}\n$/s);
  expect(load(text).robots[0].keys).toMatchObject({ left: { encoder: 34, reversed: true }, track: 0.12 });
  expect(
    JSON.parse(
      withChanges(write("edit.json", '{"robots":[{"id":"a"}]}'), { robots: new Map([["a", { track: 0.12 }]]) }),
    ),
  ).toEqual({
    robots: [{ id: "a", track: 0.12 }],
  });
});

test("secrets are made once, differ, are ignored by git, and are never replaced when damaged", () => {
  const fleet = load("name: kept");
  const passwords = ["a", "__proto__", "a"].map((id) => robotPassword(fleet, id));
  const { token, station, tracker, robots } = readSecrets(fleet);
  expect([...robots.values(), passwords[0]]).toEqual(passwords);
  expect(new Set([token, station, tracker, ...passwords]).size).toBe(5);
  expect(readFileSync(join(folder, ".giveway/.gitignore"), "utf8")).toBe("*\n");
  write(".giveway/kept/secrets.json", `{"version":1,"token":"${token}"}`);
  expect(faultOf(() => robotPassword(fleet, "b"))).toBe(
    ".giveway/kept/secrets.json: station: not as this Giveway writes it",
  );
});

test("commands that run at once lose none of each other's passwords", async () => {
  const place = openWorkplace();
  const ids = ["a", "b", "c"];
  await Promise.all(
    ids.map((id) => place.run("build", "--board", "linux", "--id", id, "--broker", "mqtt://127.0.0.1", "--out", id)),
  );
  const read = (name) => JSON.parse(readFileSync(join(place.folder, ".giveway/fleet", name), "utf8"));
  const issued = ids.map((id) => ({ id, password: read(`storage-${id}/giveway.json`).password }));
  expect(read("secrets.json").robots).toEqual(expect.arrayContaining(issued));
  await place.close();
});

test.each([
  ["camera.markers: must be aruco-4x4", "camera: { markers: aruco }"],
  ["camera.height: must be in metres", "camera: { height: 230 }"],
  ["anchors.left: an anchor is named by its marker's number", "camera: { anchors: { left: [0, 0] } }"],
  ["anchors.40: must be a point", "camera: { anchors: { 40: [0, 1, 0, 1] } }"],
  [
    "apriltag-36h11 has only the markers 0 to 586",
    "camera: { markers: apriltag-36h11 }\nrobots: [{ id: a, marker: 587 }]",
  ],
  ["marker 4 is also an anchor", "camera: { anchors: { 4: [0, 0] } }\nrobots: [{ id: a, marker: 4 }]"],
  ["marker 4 is also on robot a", "robots: [{ id: a, marker: 4 }, { id: b, marker: 4 }]"],
  ["defaults.marker: unknown key", "defaults: { marker: 4 }"],
  [
    "cannot track a marker that is 2 m above",
    "camera: { height: 2.3 }\nrobots: [{ id: a, marker: 4, markerHeight: 2 }]",
  ],
])("the camera's keys are refused: %s", (cause, text) => {
  expect(() => load(text)).toThrow(cause);
});

test("the camera's set-up is saved beside what the file has, and a marker can be taken away", () => {
  const file = write(
    "camera.yaml",
    "camera:\n  delay: 0.2 # measured\n  anchors: { 9: [1, 1] }\nrobots: [{ id: 007, marker: 1 }]\n",
  );
  const robots = new Map([
    ["007", { marker: null }],
    ["1e3", { marker: 1, markerOffset: [0.01, 0] }],
  ]);
  const text = withChanges(file, { robots, camera: { height: 2, anchors: { 40: [0, 0.5] } } });
  expect(text).toContain("# measured");
  expect(load(text).robots.map(({ id }) => id)).toEqual(["007", "1e3"]);
  expect(load(text).camera).toMatchObject({
    delay: 0.2,
    height: 2,
    anchors: [{ marker: 40, at: [0, 0.5] }],
    worn: [{ robot: "1e3", offset: [0.01, 0] }],
  });
});
