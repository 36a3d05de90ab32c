// embed-standalone.js: everything in one classic script, since a page opened from disk may fetch nothing.

import { prepare } from "./card";
import { defineSnippets } from "./element";

// There is no current script where a bundler has made this part of a module.
const playground = document.currentScript?.dataset.playground;

defineSnippets(() => {
  const packed = Uint8Array.from(atob(PACKED_CORE), (byte) => byte.charCodeAt(0));
  return prepare(
    new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"))),
    playground,
  );
});
