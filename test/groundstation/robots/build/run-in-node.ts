import { runInNewContext } from "node:vm";

/** The lines that code prints under the standard's rules. */
export function runInNode(code: string): string[] {
  const lines: string[] = [];
  runInNewContext(`"use strict";${code}`, { print: (value: unknown) => lines.push(String(value)) });
  return lines;
}
