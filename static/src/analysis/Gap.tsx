/** Why the search's estimate is far from the truth, and the remedy, if one is known to help. */

import type { Settings, Summary, Truth } from "../api/types";
import { text } from "../locales";
import { moveName } from "../locales/names";
import { valueText } from "../locales/values";
import { perform } from "../state/tasks";

interface Props {
  summary: Summary;
  truth: Truth;
  onCompare: (search: Settings) => Promise<void>;
}

export function Gap({ summary, truth: { gap }, onCompare }: Props) {
  const t = text();
  if (!gap) return null;
  const { label, size, cause, remedy, search } = gap;
  const results = t.leafResults[summary.search.evaluator];
  return (
    <div class="gap" data-cause={cause}>
      <p>
        {t.farOff(moveName(label), valueText(size, summary).replace("+", ""))}
        {t.gapCauses[cause](results)}
      </p>
      {remedy === "iterations" && <p>{t.moreIterations}</p>}
      {remedy && remedy !== "iterations" && (
        <button
          type="button"
          title={t.remedyNote}
          onClick={() => perform(() => onCompare(search as Settings))}
        >
          {t.remedies[remedy]}
        </button>
      )}
    </div>
  );
}
