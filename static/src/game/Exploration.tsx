/** The slider for c. While it is dragged, the search is only tried; letting go keeps it. */

import { useRef, useState } from "preact/hooks";
import type { Summary } from "../api/types";
import { text } from "../locales";
import { significant } from "../locales/numbers";
import { isGiven } from "../locales/values";
import { canSearch, viewer } from "../state/lab";
import { jump } from "../state/player";
import { keepC, tryC } from "../state/runs";

/** In units of the game's scale. */
const [LARGEST, STEP] = [4, 0.01];

/** A c in the user's hand, until the stored search has it and is as long as the one it replaces. */
interface Held {
  c: number;
  iterations: number;
}

export function Exploration({ summary }: { summary: Summary }) {
  const t = text();
  const [held, setHeld] = useState<Held | null>(null);
  const isKept = useRef(true);
  const { search, values, formula, iterations } = summary;
  const isOffered = canSearch(summary) && !isGiven(summary) && /\bc\b/.test(formula?.text ?? "");
  if (!isOffered || (!iterations && held === null)) return null;
  const c = held?.c ?? search.c;
  const hold = (input: HTMLInputElement): Held => {
    const next = {
      c: Number(input.valueAsNumber.toPrecision(3)),
      // This c may cut short the search for an earlier one.
      iterations: Math.max(held?.iterations ?? 0, viewer.summary.iterations),
    };
    setHeld(next);
    return next;
  };
  // A drag that ends where it began is no change, and the stored search comes back.
  const giveUp = () => {
    if (isKept.current) return;
    isKept.current = true;
    setHeld(null);
    void jump({ iteration: viewer.wanted.value });
  };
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
        onInput={({ currentTarget }) => {
          isKept.current = false;
          tryC(hold(currentTarget).c);
        }}
        onPointerUp={() => setTimeout(giveUp)}
        onBlur={giveUp}
        onChange={async ({ currentTarget }) => {
          const kept = hold(currentTarget);
          isKept.current = true;
          await keepC(kept.c, kept.iterations);
          setHeld((now) => (now === kept ? null : now));
        }}
      />
      {held !== null && viewer.isLoading.value && <small role="status">{t.searching}</small>}
    </label>
  );
}
