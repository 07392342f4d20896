import { createContext, runInContext } from "node:vm";
import {
  esp32Globals,
  hardwareGlobals,
  languageGlobals,
  methodNames,
  methods,
  prototypesOf,
  runtimeGlobals,
  staticMembers,
} from "./built-ins.ts";
import { costs } from "./costs.ts";
import { INDEX, MOST_LOOPS_PER_EVENT, meter, OVERRUN, TICKS } from "./meter.ts";

type Realm = typeof globalThis;

/**
 * A metered bundle in a context that has only Espruino's built-ins. A whole fleet shares the context and the compiled
 * code: each robot's state lives in its own call of `boot`, and only one robot runs at a time.
 */
export interface CompiledBundle {
  /** The context's global object. What firmware receives is made with its constructors, so that `instanceof` works. */
  realm: Realm;
  boot(globals: Record<string, unknown>): void;
  /** The ticks of work since the last `resetTicks`. */
  ticks(): number;
  resetTicks(): void;
  /** Counts work that native code does. */
  charge(ticks: number): void;
}

export function compile(bundle: string): CompiledBundle {
  const context = createContext();
  const realm: Realm = runInContext("globalThis", context);
  // Globals become local names, since looking up a context's global is slow.
  const shared = languageGlobals.filter((name) => name !== "Math");
  const source = `"use strict";(function({${shared}}){
    var ${TICKS}=0;
    function ${OVERRUN}(){throw new Error("no return to the event loop in ${MOST_LOOPS_PER_EVENT} loops")}
    function ${INDEX}(key){
      // Node reads such an index of a typed array as undefined, and Espruino throws.
      if(typeof key==="string"||key>>>0===key)return key;
      throw new Error("bad index "+key);
    }
    return {
      ticks(){return ${TICKS}},
      resetTicks(){${TICKS}=0},
      charge(ticks){${TICKS}+=ticks},
      boot({Math,${[...runtimeGlobals, ...hardwareGlobals, ...esp32Globals]}}){(()=>{${meter(bundle)}\n})()},
    };
  })(globalThis)`;
  const program: CompiledBundle = { realm, ...runInContext(source, context, { filename: "firmware.js" }) };
  adaptNatives(program);
  removeUnlisted(realm);
  return program;
}

function adaptNatives({ realm, charge }: CompiledBundle): void {
  const typedArray = prototypesOf(realm).TypedArray as Uint8Array;
  const { set, fill } = typedArray;
  const { parse, stringify } = realm.JSON;
  const { fromCharCode } = realm.String;
  // Espruino's own formulas, which are inexact: the square root of 64 falls just short of 8.
  realm.Math.sqrt = (x) => Math.exp(Math.log(x) * 0.5);
  realm.Math.cos = (x) => Math.sin(x + Math.PI / 2);
  realm.String.fromCharCode = (...codes) => fromCharCode(...codes.map((code) => code & 0xff));
  typedArray.set = function (source, offset) {
    charge(costs.elementWritten * source.length);
    set.call(this, source, offset);
  };
  typedArray.fill = function (value, start, end) {
    charge(costs.elementWritten * this.subarray(start, end).length);
    return fill.call(this, value, start, end);
  };
  realm.JSON.parse = (text) => {
    charge(costs.jsonCharacter * String(text).length);
    return parse(text);
  };
  realm.JSON.stringify = (value: unknown) => {
    const text = stringify(value);
    charge(costs.jsonCharacter * String(text).length);
    return text;
  };
}

function removeUnlisted(realm: Realm): void {
  const remove = (object: object, names: string[], kept: readonly string[]): void => {
    for (const name of names) if (!kept.includes(name)) Reflect.deleteProperty(object, name);
  };
  for (const [kind, prototype] of Object.entries(prototypesOf(realm))) {
    remove(prototype, methodNames(prototype), methods[kind as keyof typeof methods]);
  }
  const abstractTypedArray = Object.getPrototypeOf(realm.Uint8Array);
  remove(abstractTypedArray, methodNames(abstractTypedArray), []);
  for (const name of languageGlobals) {
    const value = Object(Reflect.get(realm, name));
    remove(value, Object.getOwnPropertyNames(value), ["name", "length", ...(staticMembers[name] ?? [])]);
  }
  remove(realm, Object.getOwnPropertyNames(realm), languageGlobals);
}
