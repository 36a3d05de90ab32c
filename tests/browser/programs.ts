// Where the browsers are, and how they are kept off the network.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

function find(...names: string[]) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
}

export const CHROMIUM = {
  executablePath: process.env.CHROMIUM ?? find("chromium", "chromium-browser", "google-chrome"),
  args: ["--disable-background-networking", "--disable-component-update", "--disable-sync"],
};

export const FIREFOX = process.env.FIREFOX ?? find("firefox-esr", "firefox");
