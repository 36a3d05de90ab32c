import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { test as base, expect } from "@playwright/test";

export const CONTRACTUM = resolve("target/debug/contractum");

/** A folder outside the checkout, in which to write files and run programs. */
export class Folder {
  readonly path = mkdtempSync(join(tmpdir(), "contractum-"));

  write(files: Record<string, string>) {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(this.path, name)), { recursive: true });
      writeFileSync(join(this.path, name), text);
    }
  }

  /** Gives what the program printed, and fails the test unless it exits with 0. */
  run([program, ...given]: string[], { input = "", env = {}, cwd = this.path } = {}) {
    const { status, stdout, stderr, error } = spawnSync(program, given, {
      cwd,
      input,
      env: { ...process.env, ...env },
      encoding: "utf8",
      maxBuffer: 1 << 28,
    });
    expect(
      status,
      `${program} ${given.join(" ")}\n${error ?? ""}${stdout?.slice(-2000)}${stderr?.slice(-2000)}`,
    ).toBe(0);
    return stdout;
  }
}

export const test = base.extend<{ folder: Folder }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  folder: async ({}, use) => {
    const folder = new Folder();
    await use(folder);
    rmSync(folder.path, { recursive: true });
  },
});

export { expect };
