// Keys may be written in any letter case.
import { type Document, isScalar, visit } from "yaml";
import type * as z from "zod";

/** A format's keys, by their small letters. */
export type Spellings = ReadonlyMap<string, string>;

/** What lies below this key is the user's own. */
const VERBATIM = "options";

/** Every key that these schemas have, at any depth. */
export function spellingsOf(schemas: z.ZodType[], others: string[] = []): Spellings {
  const keys = new Set(others);
  const pending = new Set<unknown>(schemas);
  for (const schema of pending) {
    const {
      shape = {},
      element,
      innerType,
      in: input,
      items = [],
      options = [],
    } = (schema as z.ZodType).def as unknown as Parts;
    for (const key of Object.keys(shape)) keys.add(key);
    for (const part of [...Object.values(shape), element, innerType, input, ...items, ...options])
      if (part) pending.add(part);
  }
  return new Map([...keys].map((key) => [key.toLowerCase(), key]));
}

interface Parts {
  shape?: Record<string, unknown>;
  element?: unknown;
  innerType?: unknown;
  in?: unknown;
  items?: unknown[];
  options?: unknown[];
}

export function respell(document: Document, spellings: Spellings): void {
  visit(document, {
    Pair: (_, { key }) => {
      if (!isScalar(key) || typeof key.value !== "string") return undefined;
      key.value = spellings.get(key.value.toLowerCase()) ?? key.value;
      return key.value === VERBATIM ? visit.SKIP : undefined;
    },
  });
}
