// The script of embed.html, for an iframe: one snippet, from a link of any form, filling the window.

import { fill, h, set } from "../dom";
import { findExample } from "../examples";
import { BadLink, readLink } from "../link";
import { attributesOf } from "./attributes";

async function show(): Promise<void> {
  try {
    const snippet = await readLink(location.hash.slice(1), (id) => findExample(id)?.snippet);
    const element = set(document.createElement("contractum-snippet"), { ...attributesOf(snippet), fill: "" });
    fill(document.body, fill(element, snippet.source));
  } catch (failure) {
    if (!(failure instanceof BadLink)) throw failure;
    fill(document.body, h("p", "", failure.message));
  }
}

addEventListener("hashchange", () => void show());
void show();
