/** Every node as a card, a level per row, as a textbook draws a tree. */

import { type HierarchyNode, hierarchy, tree } from "d3-hierarchy";
import type { TreeNode } from "../../api/types";
import type { Size } from "../../ui/useSize";
import { type Arrangement, childrenOf, emptyArrangement, type Face, footOf } from "./shapes";
import { LANE, STUB, TRIANGLE } from "./sizes";

/**
 * A node, a stub for the rest of its children, or a stretch of the trail below it. A node that
 * shows no child at all gets a triangle, which needs no place of its own.
 */
export interface Item {
  kind: "card" | "stub" | "lane";
  node: TreeNode;
  width: number;
  children: Item[];
}

export interface Style extends Size {
  face: Face;
  /** Between one level's cards and the next. */
  gap: number;
  /** The node from which a lane is kept free down to the bottom. */
  leaf?: number;
  /** Sets each item's `x`. */
  spread?: (root: HierarchyNode<Item>) => void;
}

/** Families stand further apart than siblings. */
export function distance(a: HierarchyNode<Item>, b: HierarchyNode<Item>): number {
  const gap = a.parent === b.parent ? 0.05 : 0.2;
  return (a.data.width + b.data.width) / 2 + gap * Math.min(60, a.data.width + b.data.width);
}

const spreadTidily = tree<Item>().nodeSize([1, 1]).separation(distance);

/** `nodes` has its top node first, and parents before children. */
function itemsOf(nodes: TreeNode[], { width, leaf }: Style): HierarchyNode<Item> {
  const children = childrenOf(nodes);
  const items = new Map<number, Item>();
  const depths = new Map<number | null, number>();
  for (const { id, parent } of nodes) depths.set(id, (depths.get(parent) ?? -1) + 1);
  const deepest = Math.max(...depths.values());
  for (const node of nodes.toReversed()) {
    const below = (children.get(node.id) ?? []).flatMap(({ id }) => items.get(id) ?? []);
    if (node.hidden_children && below.length)
      below.push({ kind: "stub", node, width: STUB.width, children: [] });
    let lane: Item[] = [];
    for (let depth = deepest; node.id === leaf && depth > (depths.get(leaf) ?? 0); depth--)
      lane = [{ kind: "lane", node, width: LANE, children: lane }];
    below.splice(Math.ceil(below.length / 2), 0, ...lane);
    items.set(node.id, { kind: "card", node, width, children: below });
  }
  return hierarchy(items.get(nodes[0]?.id ?? 0) as Item);
}

export function arrangeTidily(nodes: TreeNode[], style: Style): Arrangement {
  const { width, height, face, gap, spread = spreadTidily } = style;
  const root = itemsOf(nodes, style);
  const arranged = emptyArrangement();
  const drop = nodes.some((node) => node.hidden_children) ? TRIANGLE.height : 0;
  spread(root);
  root.each(({ data: { kind, node, children }, x = 0, depth, parent }) => {
    const at = { x, y: depth * (height + gap) };
    const hidden = { parent: node.id, count: node.hidden_children, visits: node.hidden_visits };
    if (kind === "lane") {
      arranged.trail.push(at, { x, y: at.y + height });
      return;
    }
    if (kind === "stub") arranged.stubs.push({ kind: "box", ...at, ...STUB, ...hidden });
    else arranged.cards.set(node.id, { ...at, width, height, face });
    const foot = footOf({ ...at, width, height });
    if (kind === "card" && node.id === style.leaf) arranged.trail.push(foot);
    if (kind === "card" && node.hidden_children && !children.length)
      arranged.stubs.push({ kind: "triangle", ...foot, ...TRIANGLE, ...hidden });
    if (parent) {
      const from = { x: parent.x ?? 0, y: at.y - gap };
      const child = kind === "card" ? node.id : null;
      arranged.links.push({ key: `${kind} ${node.id}`, child, from, to: at, drop });
    }
  });
  return arranged;
}
