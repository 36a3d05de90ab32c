import type { Table } from "../../generated/Table";
import { h, scrollable } from "../dom";
import { marked, prose } from "./marked";

/** A column with a cell longer than this is wide. Several of those share the room evenly, in smaller type. */
const WIDE = 56;
/** A cell of up to this many characters is never broken. */
const SHORT = 18;

export function table({ label, columns, rows }: Table): HTMLElement {
  const isWide = (rows[0] ?? []).map((_, column) =>
    rows.some((row) => (row[column]?.text.length ?? 0) > WIDE),
  );
  const wideCount = isWide.filter(Boolean).length;
  const head = h(
    "tr",
    "",
    columns.map((column) => h(column ? "th" : "td", "", prose(column))),
  );
  const body = rows.map((row) =>
    h(
      "tr",
      "",
      row.map((cell, at) =>
        h("td", isWide[at] ? "wide-cell" : cell.text.length <= SHORT ? "unbroken" : "", marked(cell)),
      ),
    ),
  );
  const whole = h(
    "table",
    wideCount > 1 ? "dense" : "",
    columns.length > 0 && h("thead", "", head),
    h("tbody", "", body),
  );
  whole.style.setProperty("--wide-columns", String(wideCount));
  return scrollable(h("div", "inset table", h("p", "label", prose(label)), whole), label || "Table");
}
