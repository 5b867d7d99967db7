/** Against the engine, the search behind its last move stays on screen during the user's turn. */

import { computed } from "@preact/signals";
import { engineSide, isLatest, viewer } from "./lab";
import { Viewer } from "./viewer";

export const hindsight = new Viewer();

/** Until the user searches the new position. */
const hasEngineMoved = computed(() => {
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
