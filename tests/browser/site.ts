// Serves dist/ as the plainest host would: under a sub-path, and with no header but the type of text files.
// Every test also fails on an error in the page, or on a request to anywhere else.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname } from "node:path";
import { test as base, expect, type Page } from "@playwright/test";

const FOLDER = "/courses/semantics/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

export class Site {
  constructor(
    readonly page: Page,
    readonly base: string,
  ) {}

  async open(link = "") {
    await this.page.goto(`${this.base}index.html${link && `#${link}`}`);
    await this.settled();
  }

  openSource(source: string, view: string) {
    return this.open(`src=${encodeURIComponent(source)}&view=${view}`);
  }

  async settled() {
    await expect(this.page.locator("main")).toHaveAttribute("aria-busy", "false");
  }

  /** Replaces the source, key by key. */
  async type(source: string) {
    await this.editor.click();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.type(source);
  }

  async tab(name: string) {
    await this.page.getByRole("tab", { name }).click();
    await this.settled();
  }

  button(name: string) {
    return this.page.getByRole("button", { name, exact: true });
  }

  async source() {
    const lines = this.editor.locator(".cm-line");
    return (await lines.allTextContents()).join("\n");
  }

  get editor() {
    return this.page.getByRole("textbox", { name: "Source" });
  }

  get term() {
    return this.page.locator(".hero > .maths");
  }

  get verdict() {
    return this.page.locator(".lead .verdict");
  }

  get position() {
    return this.page.locator(".position");
  }
}

export const test = base.extend<{ site: Site }, { host: string }>({
  host: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const server = createServer(async (request, response) => {
        const path = new URL(request.url ?? "", "http://localhost").pathname;
        const file = path.startsWith(FOLDER) && (await readFile(`dist/${basename(path)}`).catch(() => false));
        response.writeHead(file ? 200 : 404, {
          "content-type": TYPES[extname(path)] ?? "application/octet-stream",
        });
        response.end(file || "");
      });
      await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
      await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}${FOLDER}`);
      server.close();
    },
    { scope: "worker" },
  ],
  site: async ({ page, host }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => request.url().startsWith(host) || faults.push(request.url()));
    await use(new Site(page, host));
    expect(faults).toEqual([]);
  },
});

export { expect };
