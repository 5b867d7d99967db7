/** Long labels that begin alike, as whole boards do, would all be cut to the same words. */

import type { ShownNode } from "../../state/holders";

const LONG = 36;
const LEAD = 9;
const MOST_COMPARED = 50;

function shared(one: string, other: string): number {
  let count = 0;
  while (count < one.length && one[count] === other[count]) count++;
  return count;
}

/** By node: how many letters to skip, to get near where its label differs from its family's. */
export function sharedLetters(nodes: ShownNode[]): Map<number, number> {
  const long = nodes.filter(({ label }) => label && label.length > LONG);
  const families = new Map(long.map((node) => [node.id as number | null, [node]]));
  for (const node of long) {
    const family = families.get(node.parent) ?? [];
    if (family.length < MOST_COMPARED) families.set(node.parent, [...family, node]);
  }
  return new Map(
    long.map(({ id, parent, label }) => {
      const others = families.get(parent)?.filter((other) => other.id !== id) ?? [];
      const most = Math.max(0, ...others.map((other) => shared(label ?? "", other.label ?? "")));
      return [id, most > LEAD ? (label ?? "").lastIndexOf(" ", most - LEAD) + 1 || most - LEAD : 0];
    }),
  );
}
