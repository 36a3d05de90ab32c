import type { Row } from "../../generated/Row";
import { type Child, h } from "../dom";
import { marked } from "./marked";
import { sortClass } from "./sort";

const LONG = 64;

/** One long term has a whole run set small. */
export function hasLongTerm(rows: Row[]): boolean {
  return rows.some(({ term }) => term.text.length > LONG);
}

/** A row's number and arrow. */
export function rowLead({ number, arrival }: Row): Child {
  return [
    h("span", "count", String(number)),
    h(
      "span",
      `maths arrow ${sortClass(arrival?.sort)}`,
      arrival && [arrival.sort?.arrow ?? "→", h("sub", "", arrival.symbol)],
    ),
  ];
}

export function sequenceRow(row: Row, classes = ""): HTMLElement {
  const { term, aside, arrival } = row;
  const why =
    arrival &&
    h("span", `why ${sortClass(arrival.sort)}`, arrival.rule, arrival.detail && marked(arrival.detail));
  return h(
    "li",
    arrival?.silent ? `${classes} silent` : classes,
    rowLead(row),
    h("span", "term", marked(term), aside && marked(aside, "aside")),
    why,
  );
}
