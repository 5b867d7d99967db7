/**
 * Placing cards level by level, each as near below its parent as its neighbours allow.
 *
 * A tidy-tree layout gives every subtree columns of its own, and outgrows the screen within
 * thirty iterations. Here each level may use the whole width. Edges still never cross, since a
 * level keeps its parents' order, and siblings stay in the order of their actions.
 */

import type { Layout, TreeNode } from "../api/types";

export const CARD = { width: 54, height: 72, label: 16, stub: 26 };
export const LEVEL = 144;

const PROSE_WIDTH = 164;
const GAP = 6;

export function cardWidth({ kind }: Layout): number {
  return kind === "prose" ? PROSE_WIDTH : CARD.width;
}

export function columnWidth(layout: Layout): number {
  return cardWidth(layout) + GAP;
}

export interface Point {
  x: number;
  y: number;
}

export interface Bounds {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

/** Each node's drawn children, in the order of their actions. */
export function childrenOf<Node extends TreeNode>(nodes: Node[]): Map<number | null, Node[]> {
  const children = new Map<number | null, Node[]>(nodes.map(({ id }) => [id, []]));
  for (const node of nodes.toSorted((a, b) => (a.action ?? 0) - (b.action ?? 0)))
    children.get(node.parent)?.push(node);
  return children;
}

/** The top centre of each node's card. `width` is how many columns a level should stay within. */
export function layOut(nodes: TreeNode[], width: number, pitch: number): Map<number, Point> {
  const children = childrenOf(nodes);
  const places = new Map<number, Point>();
  let level = nodes.slice(0, 1).map((node) => ({ node, wish: 0 }));
  for (let depth = 0; level.length; depth++) {
    const columns = spread(
      level.map(({ wish }) => wish),
      width,
    );
    level = level.flatMap(({ node }, index) => {
      const column = columns[index] ?? 0;
      places.set(node.id, { x: column * pitch, y: depth * LEVEL });
      const below = children.get(node.id) ?? [];
      return below.map((child, rank) => ({
        node: child,
        wish: column + rank - (below.length - 1) / 2,
      }));
    });
  }
  return places;
}

/** The columns nearest to the wishes that keep their order, one apart (pool adjacent violators). */
function spread(wishes: number[], width: number): number[] {
  const blocks: { total: number; count: number }[] = [];
  for (const [index, wish] of wishes.entries()) {
    const block = { total: wish - index, count: 1 };
    for (
      let last = blocks.at(-1);
      last && last.total / last.count > block.total / block.count;
      last = blocks.at(-1)
    ) {
      block.total += last.total;
      block.count += last.count;
      blocks.pop();
    }
    blocks.push(block);
  }
  const edge = (Math.max(width, wishes.length) - 1) / 2;
  const shifts = blocks.flatMap(({ total, count }) => Array<number>(count).fill(total / count));
  return shifts.map(
    (shift, index) => index + Math.max(-edge, Math.min(shift, edge - wishes.length + 1)),
  );
}

export function boundsOf(places: Iterable<Point>, pitch: number): Bounds {
  const bounds = { left: 0, right: 0, top: -CARD.label, bottom: 0 };
  for (const { x, y } of places) {
    bounds.left = Math.min(bounds.left, x - pitch / 2);
    bounds.right = Math.max(bounds.right, x + pitch / 2);
    bounds.bottom = Math.max(bounds.bottom, y + CARD.height + CARD.stub);
  }
  return bounds;
}
