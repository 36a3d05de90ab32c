// A peak is two steps from one node. Its join is the nearest node at which they meet again.

import type { Edge } from "../../generated/Edge";

export interface Peak {
  /** The two edges of the peak, and then those that close it: indices into the graph's edges. */
  edges: number[];
  left: number;
  right: number;
  join?: { node: number; fromLeft: number; fromRight: number };
}

function leaving(edges: Edge[]): Map<number, number[]> {
  const all = new Map<number, number[]>();
  edges.forEach(({ from }, index) => all.get(from)?.push(index) ?? all.set(from, [index]));
  return all;
}

/** How many pairs of edges leave a node, and the one whose turn it is. The layout has merged parallel edges. */
export function forks(edges: Edge[], node: number, turn: number): { count: number; fork?: [number, number] } {
  const own = leaving(edges).get(node) ?? [];
  const count = (own.length * (own.length - 1)) / 2;
  let skipped = turn % count;
  for (const [at, one] of own.entries()) {
    const other = own[at + 1 + skipped];
    if (other !== undefined) return { count, fork: [one, other] };
    skipped -= own.length - at - 1;
  }
  return { count };
}

/** For each node that `start` reaches, the edges of a shortest path to it. */
function paths(edges: Edge[], onward: Map<number, number[]>, start: number): Map<number, number[]> {
  const found = new Map<number, number[]>([[start, []]]);
  for (const [node, path] of found) {
    for (const index of onward.get(node) ?? []) {
      const to = edges[index]?.to ?? node;
      if (!found.has(to)) found.set(to, [...path, index]);
    }
  }
  return found;
}

export function peak(edges: Edge[], fork: [number, number]): Peak {
  const onward = leaving(edges);
  const [left = 0, right = 0] = fork.map((index) => edges[index]?.to);
  const fromRight = paths(edges, onward, right);
  let best: Peak = { edges: fork, left, right };
  for (const [node, one] of paths(edges, onward, left)) {
    const other = fromRight.get(node);
    if (!other || (best.join && one.length + other.length >= best.edges.length - 2)) continue;
    best = {
      edges: [...fork, ...one, ...other],
      left,
      right,
      join: { node, fromLeft: one.length, fromRight: other.length },
    };
  }
  return best;
}
