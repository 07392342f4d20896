import { describe, expect, test } from "vitest";
import { compile, LOOPS_PER_SECOND, type TcpEvents } from "../../../../groundstation/robots/espruino/sandbox.ts";
import { Rig } from "./rig.ts";

const WORK = "function work(n){for(var i=0;i<n;i++);}";

describe("the processor", () => {
  test("takes about a second for 4,000 loops", () => {
    const { times, sandbox } = new Rig(`${WORK}work(${LOOPS_PER_SECOND});print("done")`).runUntil(9);
    expect(times[0]).toBeGreaterThan(0.95);
    expect(times[0]).toBeLessThan(1.25);
    expect(sandbox.loops / LOOPS_PER_SECOND).toBeCloseTo(times[0], 2);
  });

  test("prints each line when it gets there, and getTime agrees", () => {
    const rig = new Rig(`${WORK}print(getTime());work(2000);print(getTime())`, { uptime: 50 });
    expect(rig.runUntil(0.4).lines).toHaveLength(1);
    const { lines, times } = rig.runUntil(1);
    expect(times[1]).toBeGreaterThan(0.45);
    expect(Number(lines[1])).toBeCloseTo(50 + times[1], 6);
  });

  test("keeps the order of effects that fall at the same time", () => {
    expect(new Rig('print("a\\nb"),print("c")').runUntil(1).lines).toEqual(["a", "b", "c"]);
  });

  test("pays for skipped code, but less than for running it", () => {
    const loops = (condition: string, body: string): number =>
      new Rig(`let x=0;for(let i=0;i<100;i++)if(${condition}){${body}}`).runUntil(9).sandbox.loops;
    const body = "x=x*2+1;".repeat(20);
    expect(loops("i<0", body)).toBeGreaterThan(1.5 * loops("i<0", ""));
    expect(loops("i<0", body)).toBeLessThan(loops("i>0", body) / 4);
  });

  test("reports an uncaught error and goes on", () => {
    const rig = new Rig('setInterval(()=>{print("tick");throw new Error("oops")},100)').runUntil(0.25);
    expect(rig.lines).toEqual(["tick", "tick"]);
    expect(rig.errors).toEqual(["Error: oops", "Error: oops"]);
  });

  test("breaks out of an endless loop", () => {
    expect(new Rig("for(;;);").runUntil(1000).errors[0]).toMatch(/no return to the event loop/);
  });

  test("does nothing more once stopped, even in the middle of a callback", () => {
    const rig = new Rig(`${WORK}setInterval(()=>print("tick"),10);work(2000);print("late")`).runUntil(0.1);
    rig.sandbox.stop();
    expect(rig.runUntil(5).lines).toEqual([]);
  });
});

describe("timers", () => {
  test("wait for a busy processor", () => {
    const { times } = new Rig(`${WORK}setTimeout(()=>print("due"),10);work(4000);print("free")`).runUntil(2);
    expect(times[1]).toBeGreaterThan(times[0]);
    expect(times[0]).toBeGreaterThan(0.95);
  });

  test("make up the calls that a late interval missed, and keep its rhythm", () => {
    const { times } = new Rig(`${WORK}setInterval(()=>print("tick"),100);work(2000)`).runUntil(1.05);
    expect(times).toHaveLength(10);
    expect(times[4] - times[0]).toBeLessThan(0.02);
    expect(times[9]).toBeCloseTo(1, 1);
  });
});

describe("the context", () => {
  test("lacks what Espruino lacks", () => {
    const missing =
      "Map Set Symbol Promise eval Math.hypot Math.round Number.isFinite Number.isInteger [].flat [].slice";
    const code = `${missing} Uint8Array.from Array.from`.split(" ").map((name) => `print(typeof ${name});`);
    expect(new Rig(code.join("")).runUntil(1).lines).toEqual(code.map(() => "undefined"));
  });

  test("does not hoist functions", () => {
    expect(new Rig("later();function later(){}").runUntil(1).errors[0]).toMatch(/ReferenceError/);
  });

  test("keeps the robots of one program apart, each with its own repeatable random numbers", () => {
    const program = compile("var count=0;print(++count,Math.random())");
    const [first, other, again] = ["a", "b", "a"].map((id) => new Rig(program, { storage: { id } }).runUntil(1));
    expect(other.lines[0]).toMatch(/^1 0\./);
    expect(other.lines).not.toEqual(first.lines);
    expect([again.lines, again.times]).toEqual([first.lines, first.times]);
  });
});

describe("sockets", () => {
  function dial(onOpen: string): { rig: Rig; peer: TcpEvents; log: [string, number][] } {
    const log: [string, number][] = [];
    const peers: TcpEvents[] = [];
    const program = `${WORK}
      var socket=require("net").connect({host:"broker",port:1883},()=>{${onOpen}});
      socket.on("data",text=>print(text.length,text.charCodeAt(0)));
      socket.on("error",()=>print("error"));
      socket.on("close",()=>print("close"));`;
    const rig: Rig = new Rig(program, {
      connect(host, port, events) {
        peers.push(events);
        const note = (text: string): void => void log.push([text, rig.clock.now()]);
        note(`${host}:${port}`);
        return { write: (bytes) => note(bytes.join()), close: () => note("closed") };
      },
    });
    return { rig: rig.runUntil(0.1), peer: peers[0], log };
  }

  test("write all their bytes together once the callback has returned, and then end", () => {
    const { rig, peer, log } = dial('socket.write("\\0\\xff");work(2000);socket.end("a")');
    peer.open();
    rig.runUntil(1);
    expect(log.map(([text]) => text)).toEqual(["broker:1883", "0,255,97", "closed"]);
    expect(log[1][1] - log[0][1]).toBeGreaterThan(0.45);
    expect(rig.lines).toEqual(["close"]);
  });

  test("join what arrives while the processor is busy, and cut it into chunks before they close", () => {
    const { rig, peer } = dial("work(2000)");
    peer.open();
    rig.runUntil(0.2);
    for (let count = 0; count < 3; count++) peer.data(new Uint8Array(400).fill(200));
    peer.close();
    expect(rig.runUntil(1).lines).toEqual(["536 200", "536 200", "128 200", "close"]);
    expect(rig.times[0]).toBeGreaterThan(0.6);
  });

  test("report a refused connection", () => {
    const { rig, peer } = dial('print("open")');
    peer.close();
    expect(rig.runUntil(1).lines).toEqual(["error", "close"]);
  });

  test("close when the sandbox stops", () => {
    const { rig, peer, log } = dial("");
    peer.open();
    rig.sandbox.stop();
    expect(log.at(-1)?.[0]).toBe("closed");
    expect(rig.runUntil(1).lines).toEqual([]);
  });
});

describe("connect()", () => {
  const program = compile(`setInterval(()=>print("tick"),1000);
    require("net").connect({host:"broker",port:1883},()=>print("open")).on("error",()=>print("error"))`);

  function call(answers: (time: number) => boolean): Rig {
    const rig: Rig = new Rig(program, {
      connect: (_host, _port, events) => {
        if (answers(rig.clock.now())) rig.clock.at(rig.clock.now() + 0.01, events.open);
        return { write: () => {}, close: () => {} };
      },
    });
    return rig.runUntil(20.5);
  }

  test("blocks for 18 s if nothing answers, and the intervals then make up their calls", () => {
    const { lines, times } = call(() => false);
    expect(times[0]).toBeCloseTo(18, 1);
    expect([lines.length, lines.filter((line) => line !== "tick")]).toEqual([21, ["error"]]);
  });

  test("gets through at its next try to a host that has come back", () => {
    const { lines, times } = call((time) => time > 4);
    expect(times[lines.indexOf("open")]).toBeCloseTo(6, 1);
  });
});

test.each([
  ["is kicked by the event loop", "E.enableWatchdog(1)", 1],
  ["is kicked by hand", "E.enableWatchdog(1,false);setInterval(E.kickWatchdog,900)", 1],
  ["is not kicked", "E.enableWatchdog(1,false);setInterval(()=>{},100)", 3],
  ["is kicked too late", "E.enableWatchdog(1,false);work(5000);E.kickWatchdog();E.enableWatchdog(60)", 3],
  ["waits for the event loop in vain", "E.enableWatchdog(1);work(5000)", 3],
])("a watchdog that %s: %s gives %d boots in 4 s", (_, code, boots) => {
  expect(new Rig(`${WORK}print("boot");${code}`).runUntil(4).lines).toHaveLength(boots);
});
