/**
 * Levels packed to a width, for paper. A tidy tree gives every subtree columns of its own, which a
 * sheet does not have. Edges still never cross, since a level keeps its parents' order.
 */

import type { HierarchyNode } from "d3-hierarchy";
import { clamp } from "./shapes";
import { distance, type Item } from "./tidy";

/** The nearest numbers to the wishes that never fall from one to the next (pool adjacent violators). */
function rising(wishes: number[]): number[] {
  const blocks: { total: number; count: number }[] = [];
  for (const wish of wishes) {
    const block = { total: wish, count: 1 };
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
  return blocks.flatMap(({ total, count }) => Array<number>(count).fill(total / count));
}

export function packedTo(width: number): (root: HierarchyNode<Item>) => void {
  return (root) => {
    root.x = 0;
    for (
      let level = root.children ?? [];
      level.length;
      level = level.flatMap((item) => item.children ?? [])
    ) {
      let span = 0;
      const offsets = level.map((item, index, all) => {
        const before = all[index - 1];
        span += before ? distance(before, item) : 0;
        return span;
      });
      const shifts = rising(
        level.map((item, index) => (item.parent?.x ?? 0) - (offsets[index] ?? 0)),
      );
      for (const [index, item] of level.entries())
        item.x = (offsets[index] ?? 0) + clamp(shifts[index] ?? 0, -width / 2, width / 2 - span);
    }
  };
}
