// embed-standalone.js: everything in one classic script, since a page opened from disk may fetch nothing.

import { prepare } from "./card";
import { defineSnippets } from "./element";

const { playground } = (document.currentScript as HTMLScriptElement).dataset;

defineSnippets(() => {
  const packed = Uint8Array.from(atob(PACKED_CORE), (byte) => byte.charCodeAt(0));
  return prepare(
    new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))),
    playground,
  );
});
