// Sets out an inference tree as a book does: each bar spans just its own premises, and neighbouring
// subtrees stand as close as their outlines allow.

const GAP = 34;

export interface Box {
  /** Of the conclusion. */
  width: number;
  /** Of the rule's name, which stands to the right of the bar. */
  labelWidth: number;
  above: Box[];
  /** Filled in by `arrange`: the conclusion's centre, the bar's ends, and the row counted from the root. */
  x: number;
  bar: [number, number];
  row: number;
}

/** How far a subtree reaches left and right of its root's centre, in each row from the root's up. */
type Contour = [number, number][];

/** `boxes` holds the root first, and each box before those above it. Gives the width. */
export function arrange(boxes: Box[]): number {
  const contours = new Map<Box, Contour>();
  for (const box of boxes.toReversed()) {
    const joined: Contour = [];
    for (const premise of box.above) premise.x = adjoin(joined, contours.get(premise) ?? []);
    const [first, last] = [box.above[0], box.above.at(-1)];
    const [left, right] = first && last ? [first.x - first.width / 2, last.x + last.width / 2] : [0, 0];
    const middle = (left + right) / 2;
    const half = Math.max(box.width, right - left) / 2;
    for (const premise of box.above) premise.x -= middle;
    box.bar = [-half, half];
    contours.set(box, [
      [-half, half + box.labelWidth],
      ...joined.map(([from, to]): [number, number] => [from - middle, to - middle]),
    ]);
  }
  const [root] = boxes;
  const whole = root && contours.get(root);
  if (!whole) return 0;
  root.x = -Math.min(...whole.map(([left]) => left));
  root.row = 0;
  for (const box of boxes) {
    for (const premise of box.above) Object.assign(premise, { x: box.x + premise.x, row: box.row + 1 });
  }
  return root.x + Math.max(...whole.map(([, right]) => right));
}

/** Adds a subtree at the right of those already joined, and gives the place of its root. */
function adjoin(joined: Contour, next: Contour): number {
  const shared = joined.slice(0, next.length);
  // A rule's name rises half a row, so each row must also clear the one below it.
  const clearances = shared.map(
    ([, right], row) => Math.max(right, shared[row - 1]?.[1] ?? right) + GAP - (next[row]?.[0] ?? 0),
  );
  const shift = shared.length > 0 ? Math.max(...clearances) : 0;
  next.forEach(([left, right], row) => (joined[row] = [joined[row]?.[0] ?? left + shift, right + shift]));
  return shift;
}
