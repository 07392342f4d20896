// From the bytes of a request to those of its answer. Both are in parts, so that the front can pass them on without joining them.
import { InputError, MissionError } from "../../base/errors.ts";
import type { Route } from "./routes.ts";

export interface Call {
  /** The method and the path. */
  line: string;
  query: string;
  body: Uint8Array[];
}

export interface Answer {
  status: number;
  /** JSON. */
  body: Uint8Array[];
}

/** An error that names its HTTP status. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export const answerWith = (body: object, status = 200): Answer => ({
  status,
  body: [new TextEncoder().encode(`${JSON.stringify(body)}\n`)],
});

export function answerError(error: unknown): Answer {
  const status = statusOf(error);
  const message = status === 500 ? `a fault in Giveway itself: ${error}` : (error as Error).message;
  return answerWith({ error: message }, status);
}

/** The route is called before this returns, so calls take effect in their order. */
export async function answerCall(route: Route, { line, query, body }: Call, gone: AbortSignal): Promise<Answer> {
  try {
    const given = line.startsWith("GET ") ? Object.fromEntries(new URLSearchParams(query)) : parse(Buffer.concat(body));
    return answerWith(await route(given, gone));
  } catch (error) {
    return answerError(error);
  }
}

function parse(body: Uint8Array): unknown {
  try {
    return body.length === 0 ? {} : JSON.parse(new TextDecoder().decode(body));
  } catch {
    throw new InputError("the request's body is not JSON");
  }
}

function statusOf(error: unknown): number {
  if (error instanceof Refusal) return error.status;
  if (error instanceof InputError) return 400;
  return error instanceof MissionError ? 409 : 500;
}
