import { randomBytes } from "node:crypto";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { InputError, MissionError } from "../../base/errors.ts";
import { type Address, listen, urlOf } from "../../base/listen.ts";
import { isSameSecret } from "../access/secret.ts";
import type { Route } from "./routes.ts";
import { type Page, servePage } from "./serve-page.ts";

const MAX_BODY_MEBIBYTES = 32;

export interface ApiServer {
  /** For clients on this machine. */
  url: string;
  pageUrl: string;
  close(): Promise<void>;
}

class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** The page holds no data, so it is served to anyone. */
export async function serveApi(
  routes: Map<string, Route>,
  address: Address,
  token: string,
  page: Page = "page",
): Promise<ApiServer> {
  // The address that is printed must not hold the token. Its key is traded for it, and is void once this server ends.
  const key = randomBytes(12).toString("base64url");
  const server = createServer({ noDelay: true }, async (request, response) => {
    const gone = new AbortController();
    response.on("close", () => response.writableEnded || gone.abort());
    try {
      const [path, query] = (request.url ?? "").split("?");
      const line = `${request.method} ${path}`;
      if (line === "GET /") return servePage(response, page);
      admit(request, line === "POST /page/token" ? key : token);
      const route = line === "POST /page/token" ? () => ({ token }) : find(routes, line, path);
      const given = request.method === "GET" ? Object.fromEntries(new URLSearchParams(query)) : await readBody(request);
      answer(response, 200, await route(given, gone.signal));
    } catch (error) {
      const status = statusOf(error);
      if (status === 401) response.setHeader("WWW-Authenticate", "Bearer");
      // The rest of a refused body is not worth reading.
      if (!request.complete) response.setHeader("Connection", "close");
      const message = status === 500 ? `a fault in Giveway itself: ${error}` : (error as Error).message;
      answer(response, status, { error: message });
    }
  });
  const port = await listen(server, address, "the HTTP API");
  const url = urlOf("http", { host: address.host, port });
  return {
    url,
    pageUrl: `${url}/#key=${key}`,
    close: () => new Promise((done) => void server.close(() => done()).closeAllConnections()),
  };
}

/** A browser names the page that makes a request. No answer has CORS headers, so no other page can read one. */
function admit({ headers }: IncomingMessage, token: string): void {
  const { origin, host, authorization = "" } = headers;
  if (origin !== undefined && origin !== `http://${host}` && origin !== `https://${host}`) {
    throw new Refusal(403, "requests from pages of other origins are refused");
  }
  if (!isSameSecret(/^Bearer +(.*)$/i.exec(authorization)?.[1] ?? "", token)) {
    throw new Refusal(401, "the station's token is missing or wrong; send it as: Authorization: Bearer TOKEN");
  }
}

function find(routes: Map<string, Route>, line: string, path: string): Route {
  const route = routes.get(line);
  if (route) return route;
  const other = [...routes.keys()].find((key) => key.endsWith(` ${path}`));
  throw other ? new Refusal(405, `this takes ${other}`) : new Refusal(404, "no such route");
}

async function readBody(request: IncomingMessage): Promise<unknown> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > MAX_BODY_MEBIBYTES * 2 ** 20) throw new Refusal(413, `a request may have ${MAX_BODY_MEBIBYTES} MiB`);
    chunks.push(chunk);
  }
  try {
    return size === 0 ? {} : JSON.parse(new TextDecoder().decode(Buffer.concat(chunks)));
  } catch {
    throw new InputError("the request's body is not JSON");
  }
}

const statusOf = (error: unknown): number =>
  error instanceof Refusal
    ? error.status
    : error instanceof InputError
      ? 400
      : error instanceof MissionError
        ? 409
        : 500;

function answer(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, {
    "Content-Type": "application/json; charset=utf-8",
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
  });
  response.end(`${JSON.stringify(body)}\n`);
}
