// Kinds of step, told apart by colour and by the pattern of a line.

import type { Sort } from "../../generated/Sort";
import { type Child, h } from "../dom";

const COLOURS = 3;

export function sortClass(sort: Sort | null | undefined): string {
  return sort ? `sorted sort-${sort.index % COLOURS}` : "";
}

export function distinctSorts(sorts: (Sort | null | undefined)[]): Sort[] {
  const distinct = new Map(sorts.flatMap((sort) => (sort ? [[sort.index, sort]] : [])));
  return [...distinct.values()].sort((one, other) => one.index - other.index);
}

/** Says what each kind looks like. */
export function sortKey(kinds: Sort[]): Child {
  return kinds.map((sort) => h("span", `key ${sortClass(sort)}`, h("span", "stroke"), sort.name));
}
