import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { loadScenario } from "../../../../groundstation/model/scenario/load.ts";
import { readMissionFile } from "../../../../groundstation/model/scenario/read.ts";
import { faultOf, unlessRefused, write } from "../../model/maps/fixtures.ts";

function load(keys, csv) {
  write("list.csv", csv);
  return loadScenario(write("lab.yaml", JSON.stringify({ map: { size: [9, 9] }, ...keys })));
}
const goalsOf = (csv) => load({ robots: [{ id: "a", start: [8, 8] }], goals: "list.csv" }, csv).goals;

test.each([
  "1.5,2\n3,4.25",
  "x,y\n1.5,2\n3,4.25\n",
  "Y , X\n2 , 1.5\n4.25 , 3\n",
  "1,5;2\n3;4,25",
  "Ziele, Raum 2\n\nx;y;\n1,5;2;\n;;\n3;4,25;\n\n",
  "Goals\n1.5,2\n\n3,4.25",
  "sep=;\nx;y\n1,5;2\n3;4,25",
  '"x","y"\n"1,5","2"\n"3","4,25"',
  "x\ty\n1,5\t2\n3\t4,25",
  "# saved today\n# y x\n2.0e+00   1.5e+00\n4.25e+00 3.0e+00",
  'name,x (cm),y [mm],note\ndoor,150,2000,"near, but free"\n#2,300,4250',
  "door,1.5,2\n#2,3,4.25",
  "# y [cm], x_m\n200,1.5\n425,3",
  "# y (cm) x (metres)\n200 1.5\n425 3",
  "x,y,note\n1.5,2,door\n3,4.25,left; by 2 | 3",
  ",x,y\n0,1.5,2\n1,3,4.25",
])("reads %j", (csv) => {
  expect(goalsOf(csv)).toEqual([
    [1.5, 2],
    [3, 4.25],
  ]);
});

test.each([
  ["1,5,2,5", "list.csv:1: it is unclear which of these 4 cells are x, y"],
  ["1,2,3", "list.csv:1: it is unclear which of these 3 cells"],
  ["x,y\n1,5,2", "list.csv:2: has 3 cells for 2 columns; with decimal commas, separate the cells by semicolons"],
  ["x;y\n1,5;2\n1.250;3", 'list.csv:3: x is "1.250", and line 2 has "1,5"'],
  ["x,y\n#DIV/0!,2\n1,1", 'list.csv:2: x must be a number, not "#DIV/0!"'],
  ['x (mm),y (mm)\n"1,500",900', 'list.csv:2: x is "1,500", which is ambiguous'],
  ["x,y\n1,1\n2,2\nSaved on 12 May", 'list.csv:4: x must be a number, not "Saved on 12 May"'],
  ["x,y\n1,", "list.csv:2: y must be a number, not empty"],
  ["north,east\n1,2", "list.csv:1: a header must name the columns x, y"],
  ["x (ft),y\n1,2", 'the column "x (ft)" has a unit that is not read'],
  ["x,y,z\n1,2,3", "a column z needs a map whose size has three numbers"],
  ["x,y,x\n1,2,3", "the header needs one column x, and has 2"],
  ['x,y\n"1,2', "a quote is not closed"],
  ["x,y\n", "list.csv: has no rows of x, y"],
  ["x,y\n1,1\n\n20,1", "list.csv:4: goals[1]: [20, 1] is outside the map"],
])("refuses %j", (csv, message) => {
  expect(faultOf(() => goalsOf(csv))).toContain(message);
});

test("robots come with their settings and their own goals", () => {
  const csv =
    "Robot ID;Start X;Start Y;Goal X;Goal Y;Heading (deg);Max speed (m/s)\n007;1;1,5;5;5;90;\nb;2;2;6;6,5;;0,3";
  const { robots, goals } = load({ robots: "list.csv" }, csv);
  expect(robots).toMatchObject([
    { id: "007", start: [1, 1.5], heading: Math.PI / 2, maxSpeed: 0.2 },
    { id: "b", start: [2, 2], heading: 0, maxSpeed: 0.3 },
  ]);
  expect(goals).toEqual([
    [5, 5],
    [6, 6.5],
  ]);
  expect(faultOf(() => load({ robots: "list.csv" }, csv.replace("Max speed", "maxSped")))).toContain(
    'did you mean "maxSpeed"?',
  );
});

test("a path is a file of points, or the rows of one id", () => {
  const inline = load(
    {
      robots: [
        {
          id: "a",
          path: [
            [1, 1],
            [4, 1],
            [4, 3],
          ],
        },
      ],
    },
    "",
  );
  expect(load({ robots: [{ id: "a", path: "list.csv" }] }, "1,1\n4,1\n4,3")).toEqual(inline);
  expect(load({ robots: { file: "list.csv" } }, "id,x,y\na,1,1\na,4,1\na,4,3")).toEqual(inline);
  expect(faultOf(() => load({ robots: "list.csv", goals: [[5, 5]] }, "id,x,y\na,1,1\na,4,1"))).toContain(
    'list.csv:3: line 2 has the id "a" already',
  );
});

test("nothing in a table is dropped without a word", () => {
  const warnings = vi.spyOn(console, "error").mockImplementation(() => {});
  onTestFinished(() => warnings.mockRestore());
  const { robots } = load({ robots: "list.csv", goals: [[5, 5]] }, "x,y,theta,parked,note\n1,1,2,TRUE,old\n2,2,0,no");
  expect(robots.map(({ parked }) => parked === true)).toEqual([true, false]);
  expect(warnings.mock.calls).toEqual([[expect.stringMatching(/list.csv:1: these columns are not read: "theta"$/)]]);
  expect(faultOf(() => load({ robots: "list.csv" }, "id,x,y,maxSpeed\na,1,1,0.3\na,2,1,0.1"))).toContain(
    "list.csv:3: maxSpeed differs",
  );
  expect(faultOf(() => load({ robots: [{ id: "a", path: "list.csv" }] }, "id,x,y\na,1,1\na,2,1\nb,3,3"))).toContain(
    "several robots",
  );
});

test("real robots need their ids, and no starts", () => {
  const read = (csv) =>
    write("list.csv", csv) && readMissionFile(write("send.yaml", "robots: list.csv"), { real: true }).data.robots;
  expect(read("robot_id,goal_x,goal_y\nr2,1.5,1")).toEqual([{ id: "r2", goal: [1.5, 1] }]);
  expect(faultOf(() => read("goalX,goalY\n1.5,1"))).toContain("list.csv:2: has no id");
});

test.each([200, 1000, 5000])("a half circle of %i points, saved to the millimetre, has no corner left", (count) => {
  const points = Array.from({ length: count + 1 }, (_, at) =>
    [Math.cos, Math.sin].map((of) => (4 + of((Math.PI * at) / count)).toFixed(3)),
  );
  const [{ path }] = load({ robots: [{ id: "a", path: "list.csv" }] }, points.join("\n")).robots;
  const turns = path
    .slice(1)
    .map(({ heading }, at) => 1 - Math.cos(heading - path[at].heading - path[at].curvature * path[at].length));
  expect(turns.filter((turn) => turn > 1e-9)).toEqual([]);
  expect(Math.max(...path.map(({ x, y }) => Math.abs(Math.hypot(x - 4, y - 4) - 1)))).toBeLessThan(0.0038);
});

test("a path that goes to and fro along one line keeps its turns", () => {
  const [{ path }] = load({ robots: [{ id: "a", path: "list.csv" }] }, "1,1\n3,1\n2,1\n4,1").robots;
  expect(path.map(({ length }) => length)).toEqual([2, 1, 2]);
});

test("any list of points reads back in any dialect", () => {
  const number = fc.integer({ min: 100, max: 790 }).map((value) => value / 100);
  const points = fc.uniqueArray(fc.tuple(number, number), { minLength: 1, maxLength: 6, selector: String });
  const dialect = fc.constantFrom([",", "."], [", ", "."], [";", "."], [";", ","], ["\t", ","], [" ", "."], ["|", "."]);
  fc.assert(
    fc.property(points, dialect, fc.boolean(), fc.boolean(), (goals, [between, mark], hasTitle, hasHeader) => {
      const rows = [...(hasTitle ? [["Goals"], []] : []), ...(hasHeader ? [["x", "y"]] : []), ...goals];
      expect(
        goalsOf(rows.map((row) => row.map((cell) => String(cell).replace(".", mark)).join(between)).join("\n")),
      ).toEqual(goals);
    }),
  );
});

test("no text raises anything but an InputError", () => {
  const text = fc
    .array(fc.constantFrom(...'xy12,;.\t "#\n\n', "sep=", "id"), { maxLength: 30 })
    .map((parts) => parts.join(""));
  fc.assert(
    fc.property(text, (csv) => {
      expect((unlessRefused(() => goalsOf(csv)) ?? []).flat().every(Number.isFinite)).toBe(true);
    }),
    { numRuns: 500 },
  );
});
