// embed.js: a classic script, which fetches the rest from beside itself when a snippet comes into sight.

import { defineSnippets } from "./element";

const { src, dataset } = document.currentScript as HTMLScriptElement;
const beside = (file: string): string => new URL(file, src).href;

defineSnippets(async () => {
  const { prepare } = (await import(beside(CARD))) as typeof import("./card");
  return prepare(undefined, dataset.playground ?? beside("index.html"));
});
