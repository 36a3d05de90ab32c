// The language's syntax, options and rules, from the catalogue.

import type { OptionSpec } from "../../generated/OptionSpec";
import { type Child, h, set } from "../dom";
import { prose, quoted } from "../shapes/marked";
import { ruleSchema } from "../shapes/rule";
import { choicesOf, type Situation } from "../situation";
import { showDialog } from "./dialog";

export function showHelp({ language: { title, summary, syntax, rules }, options }: Situation): void {
  const entries = (pairs: [string, Child][]): HTMLElement =>
    h(
      "dl",
      "",
      pairs.map(([code, meaning]) => [h("dt", "", h("code", "", code)), h("dd", "", meaning)]),
    );
  const systems = [...new Set(rules.map(({ system }) => system))];
  showDialog(document.body, "help", title, () => [
    h("p", "prose", prose(summary)),
    h("h3", "label", "Syntax"),
    entries(
      [...syntax, ["-- a remark", "a comment, to the end of the line"]].map(([code = "", meaning = ""]) => [
        code,
        quoted(meaning),
      ]),
    ),
    systems.map((system) => [
      h("h3", "label", `Rules: ${system}`),
      h("div", "schemas", rules.filter((rule) => rule.system === system).map(ruleSchema)),
    ]),
    h("h3", "label", "Options, each on a line of its own"),
    entries(options.map((option) => [`#${option.name}`, [quoted(option.help), values(option)]])),
    h(
      "p",
      "soft",
      set(h("a", "", "Licences of the libraries and fonts"), { href: "third-party-notices.txt" }),
    ),
  ]);
}

function values(option: OptionSpec): Child {
  const shown = option.kind.is === "text" ? [option.kind.of] : choicesOf(option).map(({ value }) => value);
  return h("code", "values", shown.join("  "));
}
