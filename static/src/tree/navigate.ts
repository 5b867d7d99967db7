/** Unfolding, focusing and walking the tree. */

import { report } from "../state/status";
import type { Viewer } from "../state/viewer";
import type { Point } from "./layout/shapes";

export function unfold(viewer: Viewer, node: number): void {
  if (viewer.recording) return;
  viewer.opened.value = [...viewer.opened.value, node];
  viewer.redraw().catch(report);
}

/** Make a node the top of the drawing, with everything below it folded afresh. */
export function focusOn(viewer: Viewer, node: number): void {
  viewer.focus.value = node;
  viewer.opened.value = [];
  viewer.redraw().catch(report);
}

export function togglePrincipal(viewer: Viewer): void {
  if (viewer.recording) return;
  viewer.principal.value = !viewer.principal.value;
  viewer.redraw().catch(report);
}

/** Fold away all that was unfolded, leaving the iteration's own picture. */
export function backToPath(viewer: Viewer): void {
  viewer.principal.value = false;
  focusOn(viewer, 0);
}

/** Handle a key pressed on the tree; returns the node that it moved to. */
export function walk(
  viewer: Viewer,
  places: Map<number, Point>,
  event: KeyboardEvent,
): number | undefined {
  const nodes = viewer.nodes.value.filter(({ id }) => places.has(id));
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
