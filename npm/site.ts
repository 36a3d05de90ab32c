#!/usr/bin/env node
// Serves the built site, or copies it into a course's folder.

import { cpSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";

const SITE = fileURLToPath(new URL("../dist", import.meta.url));
const USAGE = `usage: contractum-site serve [PORT]   serve the playground on this computer (8080 unless given)
       contractum-site copy FOLDER    copy the playground and the embeds into a folder`;
const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
  ".txt": "text/plain; charset=utf-8",
};

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

function serve(port: number): void {
  // The site is one flat folder, so no path is ever followed.
  const files = readdirSync(SITE);
  const server = createServer(({ url = "" }, response) => {
    const name = url.replace(/^\/|\?.*/g, "") || "index.html";
    if (!files.includes(name)) return void response.writeHead(404).end();
    const type = TYPES[extname(name)] ?? "application/octet-stream";
    response.writeHead(200, { "content-type": type, "access-control-allow-origin": "*" });
    response.end(readFileSync(join(SITE, name)));
  });
  server.on("error", ({ message }) => fail(`error: ${message}; try another port`));
  server.listen(port, "127.0.0.1", () =>
    console.log(`Contractum is at http://127.0.0.1:${(server.address() as AddressInfo).port}/`),
  );
}

function copy(folder: string): void {
  const read = (path: string): string | undefined => {
    try {
      return readFileSync(path, "utf8");
    } catch {
      return undefined;
    }
  };
  if (read(join(folder, "index.html"))?.includes("Loading Contractum") === false)
    fail(
      `error: ${folder} has an index.html of its own; name a new folder, such as ${join(folder, "contractum")}`,
    );
  cpSync(SITE, folder, { recursive: true });
  console.log(`Copied. Notes can now load ${join(folder, "embed.js")}`);
}

const [command, argument, ...extra] = process.argv.slice(2);
if (extra.length > 0) fail(USAGE);
else if (command === "serve" && /^\d+$/.test(argument ?? "0") && Number(argument ?? 0) < 65_536)
  serve(Number(argument ?? 8080));
else if (command === "copy" && argument) copy(argument);
else if (command === "--help") console.log(USAGE);
else fail(USAGE);
