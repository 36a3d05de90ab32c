// Drives the page in dist/, served under a sub-path.
// Every test also fails on an error in the page, or on a request to anywhere else.

import { test as base, expect, type Page } from "@playwright/test";
import { serve } from "./server";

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

  /** Opens the gallery, and the first example that a search finds. */
  async openExample(search: string) {
    await this.button("Examples").click();
    await this.page.getByRole("searchbox").fill(search);
    await this.page.keyboard.press("Enter");
    await this.settled();
  }

  /** Goes to another link without loading the page again. */
  async follow(link: string) {
    await this.page.evaluate((hash) => {
      document.querySelector("main")?.setAttribute("aria-busy", "true");
      location.hash = hash;
    }, link);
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
      const server = await serve("dist", "/courses/semantics/");
      await use(server.base);
      server.close();
    },
    { scope: "worker" },
  ],
  site: async ({ page, host }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on(
      "request",
      (request) =>
        request
          .url()
          .replace(/^blob:/, "")
          .startsWith(new URL(host).origin) ||
        request.url().startsWith("data:") ||
        faults.push(request.url()),
    );
    await use(new Site(page, host));
    expect(faults).toEqual([]);
  },
});

export { expect };
