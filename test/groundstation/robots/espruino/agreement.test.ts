import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { describe, expect, test } from "vitest";
import * as builtIns from "../../../../groundstation/robots/espruino/built-ins.ts";
import { hasEspruino, runOnEspruino } from "../../../support/espruino.ts";
import { Rig } from "./rig.ts";

const storage = { settings: '{"id":"r1","gains":[1,2.5]}', broken: "{", bytes: "\0\xff\x80abc", empty: "" };

const samples: Record<string, string> = {
  "control flow": `
    function classify(n){switch(n%4){case 0:return"a";case 1:n++;case 2:break;default:throw n}return n}
    let all=[],count=0;
    for(let i=0;i<9;i++){if(i==1)continue;else if(i>7)break;try{all.push(classify(i))}catch(e){all.push("!"+e)}}
    do count++;while(count<3);
    while(count<5)count++;
    for(const key in{a:1,b:2})all.push(key);
    for(const value of[7,8])value>7?all.push(value):count&&all.push(null??0);
    print(all.join(),count,JSON.stringify((()=>({count}))()));quit()`,
  "binary strings": `
    const codes=text=>text.split("").map(c=>c.charCodeAt(0)).join(),floats=new Float32Array([1.5,-2,300]);
    print(codes(E.toString(floats)),codes(E.toString(floats.buffer)),codes(E.toFlatString(floats.subarray(1))));
    print(codes(E.toString(1,"a",[258,[-1]],{data:7,count:2},true)),codes(String.fromCharCode(200,300)));
    print(codes(E.toString(new Uint8Array([1,2,3]).subarray(1))),E.toString().length);
    print(new Float32Array(E.toArrayBuffer(E.toString(floats.buffer))).join(),E.toArrayBuffer(5));
    print(E.toUint8Array("ab",3).join(),E.toUint8Array(1)instanceof Uint8Array,E.toArrayBuffer("").byteLength);
    print(codes(E.toString(require("crypto").SHA256("abc"))));quit()`,
  numbers:
    "print(E.clip(5,0,1),E.clip(-5,0,1),E.clip(NaN,0,1),E.sum([1,2.5]),Math.sqrt(2).toFixed(9),Math.cos(1).toFixed(9));quit()",
  storage: `
    const storage=require("Storage");
    print(storage.readJSON("settings").gains instanceof Array,storage.readJSON("broken",true),storage.readJSON("none"));
    print(storage.read("bytes").charCodeAt(1),storage.read("bytes",3,2),storage.read("empty"),storage.read("none"));
    try{storage.readJSON("broken")}catch(e){console.log("threw")}quit()`,
  timers: `
    let ticks=0;
    const interval=setInterval(()=>{print("tick");++ticks==3&&(clearTimeout(interval),setTimeout(quit,0))},20);
    clearInterval(setTimeout(()=>print("cleared"),1));
    setTimeout(print,10,"made second",2);setTimeout(print,5,"made third");
    try{clearTimeout(undefined)}catch(e){print("threw")}
    for(const end=getTime()+.1;getTime()<end;);`,
};

describe.skipIf(!hasEspruino)("the sandbox and the real Espruino", () => {
  test.each(Object.entries(samples))("print the same for %s", async (_, code) => {
    const rig = new Rig(code, { storage }).runUntil(10);
    expect(rig.errors).toEqual([]);
    expect(rig.lines).toEqual(await runOnEspruino(code, storage));
  });

  test("print the same for a socket that the peer answers and closes", async () => {
    const code = `
      const port=+require("Storage").read("port");
      const socket=require("net").connect({host:"127.0.0.1",port},own=>{print(own===socket);socket.write("\\xff")});
      socket.on("data",text=>print(text.charCodeAt(0)));
      socket.on("error",()=>print("error"));
      socket.on("close",failed=>{print(failed);try{socket.write("a")}catch(e){print(e.message)}quit()})`;
    const server = createServer((socket) => socket.on("data", (bytes) => socket.end(bytes))).listen(0, "127.0.0.1");
    await once(server, "listening");
    const files = { port: String((server.address() as AddressInfo).port) };
    const real = await runOnEspruino(code, files).finally(() => server.close());
    const rig = new Rig(code, {
      storage: files,
      connect(_host, _port, events) {
        events.open();
        const write = (bytes: Uint8Array): void => {
          events.data(bytes);
          events.close();
        };
        return { write, close() {} };
      },
    });
    expect(rig.runUntil(1).lines).toEqual(real);
  });
});

describe("everything on the allow-list", () => {
  const instances = {
    Array: "[]",
    TypedArray: "new Float32Array(1)",
    ArrayBuffer: "new ArrayBuffer(1)",
    DataView: "new DataView(new ArrayBuffer(1))",
    String: '""',
    Number: "(1)",
    Function: "(()=>1)",
    Object: "({})",
  };
  const listed = [
    ...[...builtIns.languageGlobals, ...builtIns.runtimeGlobals].filter((name) => name !== "undefined"),
    ...Object.entries(builtIns.staticMembers)
      // What is in `global` is the user's to set.
      .filter(([owner]) => owner !== "global")
      .flatMap(([owner, names]) => names.map((name) => `${owner}.${name}`)),
    ...Object.entries(instances).flatMap(([kind, instance]) =>
      builtIns.methods[kind as keyof typeof instances].map((name) => `${instance}.${name}`),
    ),
  ];
  const printMissing = (names: string[]): string =>
    `${names.map((name) => `if(typeof ${name}=="undefined")print(${JSON.stringify(name)});`).join("")}print("end");quit()`;

  test("exists in the sandbox", () => {
    expect(new Rig(printMissing(listed)).runUntil(10).lines).toEqual(["end"]);
  });

  test.skipIf(!hasEspruino)("exists on the real Espruino", async () => {
    expect(await runOnEspruino(printMissing([...listed, ...builtIns.hardwareGlobals]))).toEqual(["end"]);
  });
});
