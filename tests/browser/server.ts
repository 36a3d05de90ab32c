// The plainest static host: no header but a file's type, and CORS.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/** Serves a folder under a sub-path. `pages` adds files or overrides them, and `requests` lists what was asked. */
export async function serve(folder: string, under = "/") {
  const pages = new Map<string, string>();
  const requests: string[] = [];
  const server = createServer(async (request, response) => {
    const path = new URL(request.url ?? "", "http://localhost").pathname.replace(/\/$/, "/index.html");
    const name = path.startsWith(under) && path.slice(under.length);
    const file =
      name && (pages.get(name) ?? (await readFile(join(folder, name)).catch(() => false as const)));
    requests.push(name || path);
    response.writeHead(file ? 200 : path === "/favicon.ico" ? 204 : 404, {
      "content-type": TYPES[extname(path)] ?? "application/octet-stream",
      "access-control-allow-origin": "*",
    });
    response.end(file || "");
  });
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return {
    base: `http://127.0.0.1:${(server.address() as AddressInfo).port}${under}`,
    pages,
    requests,
    close,
  };
}
