import { defineConfig } from "@playwright/test";
import { CHROMIUM } from "./tests/browser/programs";

export default defineConfig({
  projects: [
    { name: "page", testDir: "tests/browser" },
    { name: "tools", testDir: "tests/tools" },
  ],
  reporter: "list",
  workers: 2,
  fullyParallel: true,
  forbidOnly: Boolean(process.env.CI),
  timeout: 180_000,
  expect: { timeout: 30_000 },
  use: {
    viewport: { width: 1360, height: 850 },
    launchOptions: CHROMIUM,
    // Only the test of working offline needs the copies that it makes.
    serviceWorkers: "block",
  },
});
