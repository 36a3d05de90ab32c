// embed.js: a classic script, which fetches the rest from beside itself when a snippet comes into sight.

import { defineSnippets } from "./element";

const { src, dataset } = document.currentScript as HTMLScriptElement;
const beside = (file: string): string => new URL(file, src).href;

defineSnippets(async () => {
  const [{ prepare }, wasm] = await Promise.all([
    import(beside(FILES.card)) as Promise<typeof import("./card")>,
    fetch(beside(FILES.wasm)),
  ]);
  return prepare(wasm, dataset.playground ?? beside("index.html"));
});
