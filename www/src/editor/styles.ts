// CodeMirror writes its styles into a <style> element, which the page's security policy forbids. This puts them
// at the head of the page's own sheet, where the page's rules still override them.

import { StyleModule } from "style-mod";

export function mountEditorStylesIn(sheet: CSSStyleSheet): void {
  const mounted = new Set<StyleModule>();
  StyleModule.mount = (_root, modules) => {
    const wanted = [modules].flat();
    if (wanted.every((module) => mounted.has(module))) return;
    if (mounted.size > 0) sheet.deleteRule(0);
    for (const module of wanted) {
      // Those that are asked for again move to the end, so that they stand in the order given.
      mounted.delete(module);
      mounted.add(module);
    }
    sheet.insertRule(`@media all { ${[...mounted].map((module) => module.getRules()).join("\n")} }`, 0);
  };
}
