// A control for each option in the catalogue. Using one writes its directive into the source.

import type { OptionSpec } from "../../generated/OptionSpec";
import { type Child, h, hasFocus, set } from "../dom";
import { icon } from "../icons";
import { choicesOf } from "../situation";

/** A slider reaches at least this far, and further as its value grows. */
const SLIDER_REACH = 20;

export interface Control {
  element: HTMLElement;
  show(values: Record<string, string>): void;
}

/** `onSet` gets `undefined` for an option's default. */
export function optionControl(
  option: OptionSpec,
  onSet: (name: string, value: string | undefined) => void,
  withSlider: boolean,
): Control {
  const { name, label, help, kind } = option;
  const frame = (...inside: Child[]): HTMLElement =>
    set(h("label", "option line", h("span", "soft", label), inside), { title: help.replaceAll("`", "") });

  const choices = [...(option.automatic ? [{ value: "", label: "Automatic" }] : []), ...choicesOf(option)];
  if (choices.length > 0) {
    const select = set(
      h(
        "select",
        "",
        choices.map(({ value, label }) => new Option(label, value)),
      ),
      { "aria-label": label },
    );
    select.addEventListener("change", () =>
      onSet(name, select.selectedIndex === 0 ? undefined : select.value),
    );
    const show = (values: Record<string, string>): void => {
      const value =
        kind.is === "switch" && (values[name] === "" || values[name] === "true") ? "on" : values[name];
      select.selectedIndex = Math.max(
        0,
        choices.findIndex((choice) => choice.value === value),
      );
    };
    return { element: frame(select, icon("down")), show };
  }

  const attributes =
    kind.is === "text"
      ? { placeholder: `e.g. ${kind.of}`, spellcheck: false, autocapitalize: "off" }
      : { type: "number", min: 0, placeholder: "auto" };
  const input = set(h("input"), { ...attributes, "aria-label": label });
  const slider =
    withSlider && kind.is === "count"
      ? set(h("input"), { type: "range", min: 0, "aria-label": `${label} slider` })
      : undefined;
  for (const source of [input, slider])
    source?.addEventListener("input", () => onSet(name, source.value.trim() || undefined));
  const show = (values: Record<string, string>): void => {
    const value = values[name] ?? "";
    if (!hasFocus(input)) input.value = value;
    if (slider && !hasFocus(slider))
      Object.assign(slider, { max: Math.max(SLIDER_REACH, 2 * Number(value) || 0), value: value || 0 });
  };
  return { element: frame(input, slider), show };
}
