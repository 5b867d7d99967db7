/** A finger cannot hover. So a tap on a move's row shows its line on the board, until the next tap. */

import { computed, signal } from "@preact/signals";
import { viewer } from "../state/lab";

const tapped = signal<number | null>(null);

export const isLineTapped = computed(
  () => tapped.value !== null && tapped.value === viewer.hoveredAction.value,
);

export function tapLine(action: number | null): void {
  const next = isLineTapped.value && action === tapped.value ? null : action;
  tapped.value = viewer.hoveredAction.value = next;
}
