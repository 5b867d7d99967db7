/** Any iteration of this move's search, by dragging or by number. */

import { useState } from "preact/hooks";
import { divergence } from "../classroom/compare";
import { text } from "../locales";
import { moveName } from "../locales/names";
import { readCount, whole } from "../locales/numbers";
import { twin } from "../state/activity";
import { viewer } from "../state/lab";
import { jump } from "../state/player";
import type { Scene } from "../state/scenes";
import { notice } from "../state/status";
import { showFinding } from "../traces/Findings";
import { useLeadChanges } from "./useLeadChanges";

export function Scrubber({ scene }: { scene: Scene }) {
  const t = text();
  const total = scene.summary.iterations;
  const [draft, setDraft] = useState<string | null>(null);
  const changes = useLeadChanges(scene);
  const flags = scene.summary.findings.map((finding) => ({
    iteration: finding.iteration,
    title: t.findingKinds[finding.kind] ?? finding.kind,
    show: () => showFinding(finding),
  }));
  const parting = twin.value && divergence.value;
  if (parting)
    flags.push({
      iteration: parting,
      title: t.firstDifference(parting),
      show: () => jump({ iteration: parting, isRecap: true }),
    });
  const commit = () => {
    if (draft === null) return;
    const iteration = readCount(draft);
    if (iteration === null || iteration > total)
      notice.value = { text: (t) => t.noSuchIteration(total), isError: true };
    else jump({ iteration });
    setDraft(null);
  };
  return (
    <div class="scrubber">
      <div class="track">
        <svg class="ticks" aria-hidden="true">
          {changes.map(({ iteration, label }) => (
            <rect
              key={iteration}
              class="change"
              data-iteration={iteration}
              x={`${(100 * iteration) / total}%`}
              onPointerDown={() => jump({ iteration })}
            >
              <title>{t.becameBest(moveName(label), iteration)}</title>
            </rect>
          ))}
          {flags.map(({ iteration, title, show }) => (
            <rect
              key={title}
              class="flag"
              data-iteration={iteration}
              x={`${(100 * iteration) / total}%`}
              onPointerDown={show}
            >
              <title>{title}</title>
            </rect>
          ))}
        </svg>
        <input
          type="range"
          aria-label={t.scrubber}
          min={0}
          max={total}
          value={viewer.wanted.value}
          onInput={(event) => jump({ iteration: event.currentTarget.valueAsNumber })}
        />
      </div>
      <label class="counter">
        {t.iteration}
        <input
          inputMode="numeric"
          value={draft ?? whole(scene.iteration)}
          style={{ width: `${Math.max(2, whole(total).length) + 1.5}ch` }}
          onInput={(event) => setDraft(event.currentTarget.value)}
          onBlur={commit}
          onKeyDown={(event) => event.key === "Enter" && commit()}
        />
        <span class="total">{t.ofTotal(total)}</span>
      </label>
    </div>
  );
}
