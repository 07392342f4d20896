import { randomBytes } from "node:crypto";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { type Address, listen, urlOf } from "../../base/listen.ts";
import { isSameSecret } from "../access/secret.ts";
import { type Answer, answerCall, answerError, answerWith, type Call, Refusal } from "./calls.ts";
import type { Route } from "./routes.ts";
import { type Page, servePage, serveScript } from "./serve-page.ts";

export const MAX_BODY_MEBIBYTES = 32;

export interface ApiServer {
  /** For clients on this machine. */
  url: string;
  pageUrl: string;
  close(): Promise<void>;
}

/** Serves routes in the process that runs them. */
export function serveApi(routes: Map<string, Route>, address: Address, token: string, page?: Page): Promise<ApiServer> {
  const answer = (call: Call, gone: AbortSignal): Promise<Answer> =>
    answerCall(routes.get(call.line) as Route, call, gone);
  return serveCalls([...routes.keys()], answer, address, token, page);
}

/** `lines` are the methods and paths that `answer` knows. The page holds no data, so it is served to anyone. */
export async function serveCalls(
  lines: string[],
  answer: (call: Call, gone: AbortSignal) => Promise<Answer>,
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
      const [path, query = ""] = (request.url ?? "").split("?");
      const line = `${request.method} ${path}`;
      if (line === "GET /") return servePage(response, page);
      if (request.method === "GET" && serveScript(response, path)) return;
      admit(request, line === "POST /page/token" ? key : token);
      if (line === "POST /page/token") return send(response, answerWith({ token }));
      checkKnown(lines, line, path);
      const body = request.method === "GET" ? [] : await readBody(request);
      send(response, await answer({ line, query, body }, gone.signal));
    } catch (error) {
      const refusal = answerError(error);
      if (refusal.status === 401) response.setHeader("WWW-Authenticate", "Bearer");
      // The rest of a refused body is not worth reading.
      if (!request.complete) response.setHeader("Connection", "close");
      send(response, refusal);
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

function checkKnown(lines: string[], line: string, path: string): void {
  if (lines.includes(line)) return;
  const other = lines.find((known) => known.endsWith(` ${path}`));
  throw other ? new Refusal(405, `this takes ${other}`) : new Refusal(404, "no such route");
}

async function readBody(request: IncomingMessage): Promise<Call["body"]> {
  const chunks: Call["body"] = [];
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > MAX_BODY_MEBIBYTES * 2 ** 20) throw new Refusal(413, `a request may have ${MAX_BODY_MEBIBYTES} MiB`);
    chunks.push(chunk);
  }
  return chunks;
}

function send(response: ServerResponse, { status, body }: Answer): void {
  response.writeHead(status, {
    "Content-Type": "application/json; charset=utf-8",
    "Cache-Control": "no-store",
    "X-Content-Type-Options": "nosniff",
  });
  for (const part of body) response.write(part);
  response.end();
}
