import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { nameProperties } from "../../../../groundstation/robots/build/private-names.ts";
import { tuneForEspruino } from "../../../../groundstation/robots/build/tune.ts";
import { SyntaxTree } from "../../../../groundstation/robots/espruino/syntax-tree.ts";
import { hasEspruino, runOnEspruino } from "../../../support/espruino.ts";
import { Rig } from "../espruino/rig.ts";
import { runInNode } from "./run-in-node.ts";

const tune = (code: string): string => tuneForEspruino(new SyntaxTree(code));

/** The top-level functions that are left, by the strings that they give. */
const topLevel = (code: string): unknown[] =>
  new SyntaxTree(code).root.body
    .filter(({ type }) => type === "FunctionDeclaration")
    .map(({ start, end }) => /"(\w+)"/.exec(code.slice(start, end))?.[1]);

const programs = {
  "locals that are dead by turns": "function f(p){let a=p+1,b=a*2,c=b+a,d=c*c;return d+p}print(f(2))",
  "a local that a loop needs again":
    "function f(){let a=3,s=0;for(let i=0;i<3;i++){s+=a;let b=s*2;s+=b}let c=s+1;return c}print(f())",
  "a local that only an inner loop's head reads":
    "function f(){let s=0;for(let i=0;i<3;i++){let n=i+2;for(let j=0;j<n;j++){let k=j*7;s+=k}}return s}print(f())",
  "a local without a value, after another and in a loop":
    "function f(p){let a=p,b,s=''+b;for(let i=0;i<3;i++){let c;s+=c;c=i}return s+a}print(f(1))",
  "a block's variable that hides an outer one":
    "var x=1;function f(p){if(p){let x=5;p+=x}{let p=7;x+=p}return x+p}print(f(1))",
  "a loop over a list that dies there":
    "function f(l){let s=0;for(const v of l){let w=v+1;s+=w}for(const k in{u:1})s+=k;return s}print(f([1,2]))",
  "closures over parameters, locals and blocks":
    "function f(p,q){let g=()=>p+b,a=q+1,b=a+1,l=[];for(let i=0;i<2;i++){let c=i+b;l.push(()=>c)}let d=9;return g()+l[0]()+l[1]()+d}print(f(1,2))",
  "a caught error, and a function's own name":
    "function f(p){let a=p;try{throw a+1}catch(e){let b=e+1;a=b+e}return(function g(n){let m=n-1;return n?n+g(m):0})(a)}print(f(1))",
  "shorthand properties and a class":
    "class K{constructor(v){this.v=v}copy(){let v=this.v+1;return new K({v}.v)}}print(new K(1).copy().v)",
  "branches in expressions":
    'function f(n){let s="";n>1&&(s+="more than one",n>2||(s+="just two here")),n?s+="something":(s+="nothing",s+="!");if(s+="-",n)if(n>1)s+="deep";else;else s+="flat";return s+="+",s}print([0,1,2,3].map(f).join())',
  "a string straight after a branch":
    'function f(n){let s=[];return n&&s.push(1,2,3,4),"a,b".split(",").forEach(v=>s.push(v)),s.join()}print(f(0))',
  "bodies of loops and cases":
    "function f(){let s=0,i=0;do s+=2,i++;while(i<3);for(;i<5;i++);while(i--)i%2&&(s+=100*i),s++;switch(s%2){case 0:s++,s*=2;break;default:s=0}return s}print(f())",
  "makers that are written in the place of their call":
    'var k=2;function twice(n){return n*k}function inner(n){return()=>twice(n)}function outer(k){let g=inner(k+1);return()=>g()+twice(1)}function f(n){"seldom";let k=n+1;return outer(k)()+k}print(f(5)+f(1))',
  "a maker's spent variables":
    "function f(o,p){let a=o.a,l=[a,p],n=l.length,s=0;for(let i=0;i<n;i++)s+=l[i];return l.push(p),s+=l.length,()=>a+s}print(f({a:1},2)())",
  "helpers of a seldom function":
    'var k=2,twice=n=>n*k,j=3;function deep(n){return n?deep(n-1)+twice(j):0}function f(k){"seldom";let j=k+1;return deep(j)+[k].map(twice)[0]}print(f(5)+f(1))',
};

describe.each(Object.entries(programs))("a tuned program does the same with %s", (_, code) => {
  test("in the sandbox", () => expect(new Rig(tune(code)).runUntil(10).lines).toEqual(runInNode(code)));
  test.skipIf(!hasEspruino)("on the real Espruino", async () => {
    expect(await runOnEspruino(`${tune(code)}quit()`)).toEqual(runInNode(code));
  });
});

test("locals share a name, and long branches get braces", () => {
  expect(tune("print(p=>{let q=p+1,r=q*q;return r>9&&print(r,r,r),r})")).toBe(
    "print(a=>{var a=a+1,a=a*a;if(a>9){print(a,a,a)}return a});",
  );
});

test("a helper moves only if a seldom function alone calls it, and does not hand it on", () => {
  const code = [
    'function inner(){return"inner"}function own(){return"own"+inner()}function shared(){return"shared"}',
    'function maker(){return()=>"maker"}function handed(){return"handed"}',
    'setTimeout(()=>{"seldom";print(own(),shared(),maker(),handed)},0);setTimeout(()=>shared(),0)',
  ].join("");
  expect(topLevel(tune(code))).toEqual(["shared", "handed"]);
});

test.skipIf(!hasEspruino)(
  "a closure keeps neither its maker's caller alive, nor what only its maker needed",
  async () => {
    const code = tune(
      'function make(list){let n=list.length;return print(""),()=>n}function run(){"seldom";let big=new Uint8Array(5e4);return[make(big),()=>big][0]}var kept=run();setTimeout(kept,1e3)',
    );
    const usage = "process.memory().usage";
    const lines = await runOnEspruino(`var before=${usage};${code}print(${usage}-before);quit()`);
    expect(Number(lines[1])).toBeLessThan(100);
  },
);

describe("a bundle lets go of what only its start needs, and of nothing that runs later", () => {
  const code = tune(
    "function make(){return()=>step(later)}function step(f){return f(kept)}function later(n){return n+1}var kept=1,seed=2,run=make(seed);setTimeout(run,0)",
  );
  test("as it says", () => expect(code.match(/delete /g)).toHaveLength(3));
  test.skipIf(!hasEspruino)("on the real Espruino", async () => {
    const count = "print(Object.keys(global).filter(name=>name.length==1&&name!='E'&&name<'~').length)";
    expect(await runOnEspruino(`${code}setTimeout(()=>{${count};quit()},9)`)).toEqual(["3"]);
  });
});

test("only the members that nothing but internal interfaces has get short names", () => {
  const folder = mkdtempSync(join(tmpdir(), "giveway-names-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const members = [
    "hidden: number",
    "method(argument: number): void",
    "public: 1",
    "quoted: 1",
    "users: 1",
    "length: 1",
  ];
  writeFileSync(
    join(folder, "types.ts"),
    `/** @internal */\nexport interface Own {\n  ${members.join(";\n  ")};\n}\n\nexport interface Message {\n  part: { public: 1 };\n}\n`,
  );
  const tree = new SyntaxTree('print(hidden=>({hidden,method(){},public:hidden.hidden}),"quoted")');
  const names = nameProperties(tree, [folder], "pose.users");
  expect([...names.keys()]).toEqual(["hidden", "method"]);
  expect(tuneForEspruino(tree, names)).toBe('print(a=>({$0:a,$1(){},public:a.$0}),"quoted");');
});
