import { request } from "node:http";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished, test } from "vitest";
import { InputError, MissionError } from "../../../../groundstation/base/errors.ts";
import { connectClient, NoStation } from "../../../../groundstation/station/api/client.ts";
import { routesOf } from "../../../../groundstation/station/api/routes.ts";
import { serveApi } from "../../../../groundstation/station/api/server.ts";
import { ROOM, TestFleet } from "../missions/test-fleet.ts";

const TOKEN = "the-token";
const BEARER = { Authorization: `Bearer ${TOKEN}` };

async function serve() {
  const floor = await TestFleet.open({ a: [0.5, 1] });
  const routes = routesOf(floor.service);
  const api = await serveApi(routes, { host: "127.0.0.1", port: 0 }, TOKEN);
  onTestFinished(api.close);
  const ask = (line, headers = BEARER, body = undefined) =>
    floor.settle(
      new Promise((resolve, reject) => {
        const [method, path] = line.split(" ");
        const sending = request(api.url + path, { method, headers, agent: false }, async (response) =>
          resolve({ status: response.statusCode, headers: response.headers, ...JSON.parse(await text(response)) }),
        );
        sending.on("error", reject).end(typeof body === "object" ? JSON.stringify(body) : body);
      }),
    );
  return { floor, api, ask, routes };
}

describe("every route refuses", () => {
  test.each([{}, { Authorization: "Bearer " }, { Authorization: "Bearer the-toke" }, { Authorization: TOKEN }])(
    "a request without the token: %j",
    async (headers) => {
      const { floor, ask, routes } = await serve();
      for (const route of routes.keys()) expect(await ask(route, headers), route).toMatchObject({ status: 401 });
      expect(await ask(`POST /api/stop?token=${TOKEN}`, headers)).toMatchObject({ status: 401 });
      expect(floor.service.view()).toMatchObject({ stopped: false, paused: false });
    },
  );

  test.each(["http://other.example", "null", "http://127.0.0.1"])(
    "the origin %s, even with the token",
    async (Origin) => {
      const { floor, ask, routes } = await serve();
      for (const route of [...routes.keys(), "OPTIONS /api/stop"]) {
        const { status, headers } = await ask(route, { ...BEARER, Origin });
        expect([status, headers["access-control-allow-origin"]], route).toEqual([403, undefined]);
      }
      expect(floor.service.view().stopped).toBe(false);
    },
  );
});

test("a mission is sent, stopped and finished from its own origin", async () => {
  const { floor, api, ask } = await serve();
  const own = { ...BEARER, Origin: api.url };
  expect(await ask("POST /api/mission", own, { map: ROOM, goals: [[2, 1]] })).toMatchObject({ status: 200, number: 1 });
  expect(await ask("POST /api/stop", own)).toMatchObject({ status: 200, stopped: true, mission: { state: "paused" } });
  expect(await ask("POST /api/resume", own)).toMatchObject({ status: 409, error: expect.stringContaining("release") });
  await ask("POST /api/release", own);
  await ask("POST /api/resume", own);
  await floor.finish([[2, 1]]);
  expect(await ask("GET /api/status", own)).toMatchObject({ robots: [{ id: "a", state: "arrived" }] });
});

test.each([
  ["POST /api/mission", "{", 400, "not JSON"],
  ["POST /api/mission", "null", 400, "must be a set of keys"],
  ["POST /api/mission", { map: ROOM, gaols: [] }, 400, 'did you mean "goals"'],
  ["POST /api/mission", { map: ROOM, goals: [[9, 9]] }, 400, "outside the map"],
  ["POST /api/mission", { map: { file: "lab.yaml" }, goals: [[1, 1]] }, 400, "reads no file"],
  [
    "POST /api/mission",
    { map: { kind: "grid", columns: 2, rows: 2, cell: 1, origin: [0, 0], yaw: 0, blocked: [9] }, goals: [[1, 1]] },
    400,
    "must add up",
  ],
  ["POST /api/place", { id: "a", x: 1, y: "1", heading: 0 }, 400, "y: must be a number"],
  ["POST /api/place", { id: "a", x: 1, y: 1, heading: 0 }, 409, "a tracker gives its position"],
  ["POST /api/pulse", { id: "a", left: 1, right: 1, seconds: 60 }, 400, "at most 3"],
  ["POST /api/program", { id: "z", program: "1" }, 409, "robot z is offline"],
  ["POST /api/forget", { id: "a" }, 409, "switch it off first"],
  ["GET /api/stop", undefined, 405, "POST /api/stop"],
  ["GET /api/nothing", undefined, 404, "no such route"],
])("%s with %j is answered with %d", async (route, body, status, cause) => {
  const { ask } = await serve();
  expect(await ask(route, BEARER, body)).toMatchObject({ status, error: expect.stringContaining(cause) });
});

test("a client turns answers into the errors behind the exit codes", async () => {
  const routes = new Map([
    ["POST /api/bad", () => Promise.reject(new InputError("bad"))],
    ["POST /api/busy", () => Promise.reject(new MissionError("busy"))],
    ["POST /api/slow", () => new Promise(() => {})],
  ]);
  const api = await serveApi(routes, { host: "127.0.0.1", port: 0 }, TOKEN);
  onTestFinished(api.close);
  const client = connectClient(api.url, TOKEN);
  await expect(client.call("bad", {})).rejects.toBeInstanceOf(InputError);
  await expect(client.call("busy", {})).rejects.toBeInstanceOf(MissionError);
  await expect(client.call("slow", {}, 0.05)).rejects.toBeInstanceOf(NoStation);
  await expect(connectClient(api.url, "wrong").call("bad", {})).rejects.toThrow("token is missing or wrong");
  await expect(client.call("bad", { filler: "x".repeat(33 * 2 ** 20) })).rejects.toThrow(/32 MiB|EPIPE|ECONNRESET/);
});
