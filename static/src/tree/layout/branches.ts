/** The overview's layout: the leaves share the width evenly, and the levels the height. */

import type { TreeNode } from "../../api/types";
import type { Size } from "../../ui/useSize";
import { childrenOf, type Point } from "./shapes";

const PAD = { side: 18, top: 16, bottom: 22 };

export interface Branch<Node> extends Point {
  node: Node;
  parent?: Branch<Node>;
  depth: number;
  /** Of the top node's visits. */
  share: number;
}

/** Parents come before their children. Moves keep their order, so a growing tree does not jump. */
export function branchesOf<Node extends TreeNode>(nodes: Node[], size: Size): Branch<Node>[] {
  const children = childrenOf(nodes);
  const branches: Branch<Node>[] = [];
  const stack: Branch<Node>[] = nodes
    .slice(0, 1)
    .map((node) => ({ node, depth: 0, share: 1, x: 0, y: 0 }));
  const least = 0.5 / (nodes[0]?.visits || 1);
  let leaves = 0;
  for (let parent = stack.pop(); parent; parent = stack.pop()) {
    const { node: above, depth, share } = parent;
    // In a graph a position's moves count visits by every line, so they are scaled to this line's.
    const each = share / (above.position_visits || above.visits || 1);
    const below = (children.get(above.id) ?? [])
      .filter(({ visits }) => each * visits >= least)
      .toSorted((a, b) => (b.action ?? 0) - (a.action ?? 0));
    branches.push(parent);
    if (!below.length) parent.x = leaves++;
    for (const node of below)
      stack.push({ node, parent, depth: depth + 1, share: each * node.visits, x: 0, y: 0 });
  }
  // A parent stands over the middle of its children's visits.
  const weights = new Map<Branch<Node>, number>();
  for (const branch of branches.toReversed()) {
    const { parent, share } = branch;
    branch.x /= weights.get(branch) ?? 1;
    if (!parent) continue;
    parent.x += branch.x * (share + 1e-9);
    weights.set(parent, (weights.get(parent) ?? 0) + share + 1e-9);
  }
  const deepest = Math.max(1, ...branches.map(({ depth }) => depth));
  for (const branch of branches) {
    branch.x = PAD.side + ((branch.x + 0.5) / leaves) * (size.width - 2 * PAD.side);
    branch.y = PAD.top + (branch.depth / deepest) * (size.height - PAD.top - PAD.bottom);
  }
  return branches;
}
