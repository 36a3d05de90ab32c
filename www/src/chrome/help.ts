// The language's syntax, options and rules, from the catalogue.

import type { Language } from "../../generated/Language";
import type { OptionSpec } from "../../generated/OptionSpec";
import { button, type Child, h, named, set } from "../dom";
import { icon } from "../icons";
import { prose, quoted } from "../shapes/marked";
import { ruleSchema } from "../shapes/rule";

export function showHelp({ title, summary, syntax, rules }: Language, options: OptionSpec[]): void {
  const entries = (pairs: [string, Child][]): HTMLElement =>
    h(
      "dl",
      "",
      pairs.map(([code, meaning]) => [h("dt", "", h("code", "", code)), h("dd", "", meaning)]),
    );
  const systems = [...new Set(rules.map(({ system }) => system))];
  const dialog = h(
    "dialog",
    "help",
    h(
      "div",
      "help-head",
      h("h2", "grow", title),
      named(
        button("square", () => dialog.close(), icon("close")),
        "Close",
      ),
    ),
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
  );
  set(dialog, { "aria-label": `Help for ${title}` });
  dialog.addEventListener("close", () => dialog.remove());
  dialog.addEventListener("click", ({ clientX, clientY }) => {
    const { left, right, top, bottom } = dialog.getBoundingClientRect();
    if (clientX < left || clientX > right || clientY < top || clientY > bottom) dialog.close();
  });
  document.body.append(dialog);
  dialog.showModal();
}

function values({ kind }: OptionSpec): Child {
  const shown =
    kind.is === "choice"
      ? kind.of.map(({ value }) => value)
      : kind.is === "switch"
        ? ["off", "on"]
        : kind.is === "text"
          ? [kind.of]
          : [];
  return h("code", "values", shown.join("  "));
}
