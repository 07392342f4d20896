import { createHash } from "node:crypto";
import { createReadStream, readFileSync } from "node:fs";
import type { ServerResponse } from "node:http";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { packageRoot } from "../../base/package-root.ts";

export type Page = "page" | "flight-page";

/** A page is one file. Its policy lets a browser run only that file's own script, and reach only this server. */
export function servePage(response: ServerResponse, page: Page): void {
  const html = readFileSync(join(packageRoot, "dist", `${page}.html`), "utf8");
  const hashOf = (tag: string): string => {
    const content = html.slice(html.indexOf(`<${tag}>`) + tag.length + 2, html.lastIndexOf(`</${tag}>`));
    return `'sha256-${createHash("sha256").update(content).digest("base64")}'`;
  };
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf("script")}`,
    `style-src ${hashOf("style")}`,
    "img-src data:",
    "connect-src 'self'",
    "worker-src 'self'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ];
  response.writeHead(200, {
    "Content-Type": "text/html; charset=utf-8",
    "Content-Security-Policy": policy.join("; "),
    "Cache-Control": "no-store",
  });
  response.end(html);
}

const SCRIPTS = new Map([
  ["/camera-worker.js", () => join(packageRoot, "dist", "camera-worker.js")],
  ["/opencv.js", () => createRequire(import.meta.url).resolve("@techstark/opencv-js")],
]);

/**
 * Serves a script of the page's tracker, and tells whether the path names one. OpenCV needs `eval`, so it runs in a
 * worker whose policy lets it fetch nothing but these.
 */
export function serveScript(response: ServerResponse, path: string): boolean {
  const file = SCRIPTS.get(path)?.();
  if (file === undefined) return false;
  response.writeHead(200, {
    "Content-Type": "text/javascript; charset=utf-8",
    "Content-Security-Policy": "default-src 'none'; script-src 'self' 'unsafe-eval'",
    "Cache-Control": "no-store",
  });
  pipeline(createReadStream(file), response, () => {});
  return true;
}
