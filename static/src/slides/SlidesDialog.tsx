/** Choosing the iterations to export as slides. */

import { useEffect, useId, useRef, useState } from "preact/hooks";
import type { Summary } from "../api/types";
import { text } from "../locales";
import { readCount } from "../locales/numbers";
import { closeDialog, viewer } from "../state/lab";
import { explain } from "../state/status";
import { Dialog } from "../ui/Dialog";
import { download } from "../ui/download";
import { marks } from "../ui/marking";
import { MOST_ITERATIONS, makeDeck } from "./deck";

const USUAL_COUNT = 20;

export function SlidesDialog({ summary }: { summary: Summary }) {
  const t = text();
  const [range, setRange] = useState(() => {
    const last = Math.min(summary.iterations, Math.max(1, viewer.wanted.value) + USUAL_COUNT - 1);
    return [Math.max(1, last - USUAL_COUNT + 1), last].map(String);
  });
  const [done, setDone] = useState<number | null>(null);
  const [problem, setProblem] = useState<string | null>(null);
  const isOpen = useRef(true);
  useEffect(
    () => () => {
      isOpen.current = false;
    },
    [],
  );
  const [first = 0, last = 0] = range.map((typed) => readCount(typed) ?? 0);
  const isOutOfRange = [
    first < 1 || first > summary.iterations,
    last < first || last > summary.iterations || last - first >= MOST_ITERATIONS,
  ];
  const problemId = useId();
  const submit = async (event: Event) => {
    event.preventDefault();
    if (isOutOfRange.includes(true)) {
      setProblem(t.slidesRange(summary.iterations, MOST_ITERATIONS));
      return;
    }
    setProblem(null);
    setDone(0);
    try {
      const file = await makeDeck(summary, first, last, (count) => {
        setDone(count);
        return isOpen.current;
      });
      if (!file) return;
      download(file, `${summary.game}-iterations-${first}-${last}.html`);
      closeDialog();
    } catch (error) {
      setDone(null);
      setProblem(explain(error, t));
    }
  };
  return (
    <Dialog title={t.slidesTitle} onClose={closeDialog}>
      <form class="slides-form" onSubmit={submit}>
        <p>{t.slidesIntro(MOST_ITERATIONS)}</p>
        <div class="buttons">
          {[t.firstIteration, t.lastIteration].map((label, end) => (
            <label key={label}>
              {label}{" "}
              <input
                inputMode="numeric"
                {...marks(problem && isOutOfRange[end] ? problemId : undefined)}
                value={range[end]}
                onInput={(event) => setRange(range.with(end, event.currentTarget.value))}
              />
            </label>
          ))}
        </div>
        {problem && (
          <p id={problemId} role="alert" class="warning">
            {problem}
          </p>
        )}
        {done !== null && <progress max={last - first + 1} value={done} aria-label={t.working} />}
        <button type="submit" class="primary" disabled={done !== null}>
          {t.saveSlides}
        </button>
      </form>
    </Dialog>
  );
}
