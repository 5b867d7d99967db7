/** What is wrong with a trace, each finding linked to the first iteration that shows it. */

import type { Finding } from "../api/types";
import { text } from "../locales";
import { tab, viewer } from "../state/lab";
import { END, jump } from "../state/player";
import type { Scene } from "../state/scenes";
import { continueAsGiven } from "../state/workspaces";
import { Scroll } from "../ui/controls";

const IN_SELECTION = ["opponent_cooperates", "selection_mismatch"];

export async function showFinding({ kind, iteration, node }: Finding): Promise<void> {
  tab.value = "step";
  if (!IN_SELECTION.includes(kind)) return jump({ iteration, phase: "backup", index: END });
  await jump({ iteration, phase: "select" });
  const depth = viewer.scene.value?.step?.selection.path.indexOf(node) ?? 1;
  await jump({ iteration, phase: "select", index: Math.max(0, depth - 1) });
}

export function Findings({ scene: { summary } }: { scene: Scene }) {
  const t = text();
  return (
    <Scroll label={t.findings} class="findings">
      <h2>{summary.findings.length ? t.findingCount(summary.findings.length) : t.noFindings}</h2>
      {summary.findings.map((finding) => (
        <article key={finding.kind} data-kind={finding.kind}>
          <h3>{t.findingKinds[finding.kind] ?? finding.kind}</h3>
          <p lang="en">{finding.message}</p>
          <button type="button" onClick={() => showFinding(finding)}>
            {t.showIteration(finding.iteration)}
          </button>
        </article>
      ))}
      <button type="button" onClick={continueAsGiven}>
        {t.continueTree}
      </button>
      <p class="note">{summary.iterations ? t.traceNote : t.finishedTreeNote}</p>
    </Scroll>
  );
}
