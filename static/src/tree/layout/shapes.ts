/** Where everything in a drawing of the tree goes. Lengths are pixels at a scale of 1. */

import type { TreeNode } from "../../api/types";
import type { Size } from "../../ui/useSize";

export interface Point {
  x: number;
  y: number;
}

/** Placed by the middle of its top edge. */
export interface Box extends Point, Size {}

/** A tall card has its board above its figures, a squat one beside them; a row is one line. */
export type Face = "tall" | "squat" | "row";

export interface Card extends Box {
  face: Face;
}

/**
 * Children of `parent` that are left out: a box in their place among their siblings, a note beside
 * the row of the one sibling shown, or a small triangle under a card that shows none of them.
 */
export interface Stub extends Box {
  kind: "box" | "note" | "triangle";
  parent: number;
  count: number;
  visits: number;
}

/** A stretch of a long path. */
export interface Fold extends Box {
  ids: number[];
}

/** `child` is the node that it leads to, or the first of a fold's; null if it leads to a stub. */
export interface Link {
  key: string;
  child: number | null;
  from: Point;
  to: Point;
  /** How far it falls straight down before it turns. */
  drop?: number;
}

export interface Arrangement {
  cards: Map<number, Card>;
  stubs: Stub[];
  folds: Fold[];
  links: Link[];
  /** From the leaf down to the rollout's strip. */
  trail: Point[];
  strip: (Box & { board: number }) | null;
}

export interface Bounds {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

export function emptyArrangement(): Arrangement {
  return { cards: new Map(), stubs: [], folds: [], links: [], trail: [], strip: null };
}

export function footOf({ x, y, height }: Box): Point {
  return { x, y: y + height };
}

export function clamp(value: number, low: number, high: number): number {
  return low > high ? (low + high) / 2 : Math.max(low, Math.min(high, value));
}

export function boundsOf({ cards, stubs, folds, strip }: Arrangement): Bounds {
  const bounds = { left: Infinity, right: -Infinity, top: 0, bottom: 0 };
  for (const box of [...cards.values(), ...stubs, ...folds, ...(strip ? [strip] : [])]) {
    bounds.left = Math.min(bounds.left, box.x - box.width / 2);
    bounds.right = Math.max(bounds.right, box.x + box.width / 2);
    bounds.bottom = Math.max(bounds.bottom, box.y + box.height);
  }
  return bounds;
}

/** Each node's children among `nodes`, in the order of their actions. */
export function childrenOf<Node extends TreeNode>(nodes: Node[]): Map<number | null, Node[]> {
  const children = new Map<number | null, Node[]>(nodes.map(({ id }) => [id, []]));
  for (const node of nodes.toSorted((a, b) => (a.action ?? 0) - (b.action ?? 0)))
    children.get(node.parent)?.push(node);
  return children;
}
