// Amounts as stacked bars. It is a table, so that the numbers can be read without the colours.

import type { Bar } from "../../generated/Bar";
import { h, set } from "../dom";
import { groupColour, prose } from "./marked";

export function bars(label: string, series: string[], all: Bar[]): HTMLElement {
  const total = ({ amounts }: Bar): number => amounts.reduce((sum, amount) => sum + amount, 0);
  const longest = Math.max(1, ...all.map(total));
  const swatch = (at: number): HTMLElement => h("span", `swatch pattern-${at % 3} ${groupColour(at)}`);
  const segment = (amount: number, at: number): HTMLElement => {
    const part = swatch(at);
    part.style.width = `${(100 * amount) / longest}%`;
    return set(part, { hidden: amount === 0 ? "" : undefined });
  };
  const row = (bar: Bar): HTMLElement =>
    h(
      "tr",
      "",
      set(h("th", "", prose(bar.label)), { scope: "row" }),
      bar.amounts.map((amount) => h("td", "amount", amount.toLocaleString("en"))),
      h(
        "td",
        "track",
        h("div", "", bar.amounts.map(segment)),
        bar.remark && h("small", "unsure", bar.remark),
      ),
    );
  const head = h(
    "tr",
    "",
    h("td"),
    series.map((name, at) => h("th", "amount", swatch(at), name)),
    h("td"),
  );
  return h(
    "div",
    "inset bars",
    h("p", "label", prose(label)),
    h("table", "", h("thead", "", head), h("tbody", "", all.map(row))),
  );
}
