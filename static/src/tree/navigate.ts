/** Unfolding, focusing and walking the tree. */

import { report } from "../state/status";
import type { Viewer } from "../state/viewer";
import type { Point } from "./layout";

export function unfold(viewer: Viewer, node: number): void {
  viewer.opened.value = [...viewer.opened.value, node];
  viewer.redraw().catch(report);
}

/** Make a node the top of the drawing, with everything below it folded afresh. */
export function focusOn(viewer: Viewer, node: number): void {
  viewer.focus.value = node;
  viewer.opened.value = [];
  viewer.redraw().catch(report);
}

/** Handle a key pressed on the tree; returns the node that it moved to. */
export function walk(
  viewer: Viewer,
  places: Map<number, Point>,
  event: KeyboardEvent,
): number | undefined {
  const nodes = viewer.nodes.value;
  const here = nodes.find((node) => node.id === viewer.inspected.value);
  let next: number | undefined;
  if (!here) {
    if (event.key !== "Enter" && event.key !== "ArrowDown") return;
    next = nodes[0]?.id;
  } else if (event.key === "Enter") {
    unfold(viewer, here.id);
  } else if (event.key === "ArrowUp") {
    next = nodes.find((node) => node.id === here.parent)?.id;
  } else if (event.key === "ArrowDown") {
    next = nodes
      .filter((node) => node.parent === here.id)
      .sort((a, b) => b.visits - a.visits)[0]?.id;
  } else if (event.key === "ArrowLeft" || event.key === "ArrowRight") {
    const placeOf = (id: number) => places.get(id) ?? { x: 0, y: 0 };
    const level = nodes.filter((node) => placeOf(node.id).y === placeOf(here.id).y);
    level.sort((a, b) => placeOf(a.id).x - placeOf(b.id).x);
    next = level[level.indexOf(here) + (event.key === "ArrowLeft" ? -1 : 1)]?.id;
  } else {
    return;
  }
  event.preventDefault();
  if (next !== undefined) viewer.inspected.value = next;
  return next;
}
