/** Against the engine, the search behind its last move stays on screen during the user's turn. */

import { computed, effect } from "@preact/signals";
import { get } from "../api/client";
import type { Summary } from "../api/types";
import { engineSide } from "./activity";
import { isLatest, viewer } from "./lab";
import { report } from "./status";
import { Viewer } from "./viewer";

export const hindsight = new Viewer();

/** Until the user searches the new position. */
export const hasEngineMoved = computed(() => {
  const summary = viewer.scene.value?.summary;
  const last = summary?.line.at(-1);
  return Boolean(
    summary &&
      isLatest(summary) &&
      !summary.iterations &&
      last?.is_searched &&
      last.player === engineSide.value,
  );
});

/** The engine's search, if that is what the page should show. */
export const enginesScene = computed(() => {
  const [now, then] = [viewer.scene.value?.summary, hindsight.scene.value];
  const isItsOwn = then?.summary.id === now?.id && then?.summary.revision === now?.revision;
  return hasEngineMoved.value && isItsOwn ? then : null;
});

export const isRecalling = computed(() => hasEngineMoved.value && !enginesScene.value);

/** The engine hands its search over as it moves. After an Undo or a reload, that is loaded again. */
export function keepHindsight(): void {
  effect(() => {
    const summary = viewer.scene.value?.summary;
    if (!summary || !isRecalling.value) return;
    const isWanted = () => viewer.summary === summary;
    get<Summary>(`workspaces/${summary.id}`, { ply: summary.ply - 1 })
      .then((earlier) => (isWanted() ? hindsight.open(earlier) : undefined))
      .catch((error) => isWanted() && report(error));
  });
}
