/** The slider for c. While it is dragged, the search is only tried; letting go keeps it. */

import { useRef } from "preact/hooks";
import type { Summary } from "../api/types";
import { text } from "../locales";
import { significant } from "../locales/numbers";
import { isGiven } from "../locales/values";
import { heldC } from "../state/activity";
import { canSearch, viewer } from "../state/lab";
import { keepC, tryC } from "../state/replacing";
import { useDrag } from "../ui/useDrag";

/** In units of the game's scale. */
const [LARGEST, STEP] = [4, 0.01];

export function Exploration({ summary }: { summary: Summary }) {
  const t = text();
  /** The c that was let go last, which a drag that is given up returns to. */
  const kept = useRef<number | null>(null);
  const rounded = (value: number) => Number(value.toPrecision(3));
  const drag = useDrag({
    onTry: (value) => tryC(rounded(value)),
    onKeep: async (value) => {
      const mine = rounded(value);
      kept.current = mine;
      await keepC(mine);
      if (kept.current === mine) kept.current = null;
    },
    onGiveUp: () => tryC(kept.current),
  });
  const { search, values, formula, iterations } = summary;
  const isOffered = canSearch(summary) && !isGiven(summary) && /\bc\b/.test(formula?.text ?? "");
  if (!isOffered || !iterations) return null;
  const c = heldC.value ?? search.c;
  return (
    <label class="exploration" title={t.explorationHelp}>
      <span>c = {significant(c, 3)}</span>
      <input
        type="range"
        name="c"
        min={0}
        max={Math.max(LARGEST * values.scale, search.c)}
        step={STEP * 10 ** Math.floor(Math.log10(values.scale))}
        value={c}
        aria-label={t.explorationHelp}
        {...drag}
      />
      {heldC.value !== null && viewer.isLoading.value && <small role="status">{t.searching}</small>}
      {heldC.value !== null && summary.costly && !viewer.isLoading.value && (
        <small role="status">{t.answersReach(viewer.scene.value?.tree.iteration ?? 0)}</small>
      )}
    </label>
  );
}
