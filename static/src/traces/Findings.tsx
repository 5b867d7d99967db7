/** What is wrong with a trace, each finding linked to the first iteration that shows it. */

import { keyOf } from "../api/keys";
import type { Finding, Report } from "../api/types";
import { text } from "../locales";
import { short } from "../locales/numbers";
import { server, tab, viewer } from "../state/lab";
import { END, jump } from "../state/player";
import type { Scene } from "../state/scenes";
import { continueAsGiven } from "../state/workspaces";
import { Scroll } from "../ui/controls";

const IN_SELECTION = ["opponent_cooperates", "selection_mismatch"];
const PHASE_OF: Record<string, "expand" | "simulate"> = {
  illegal_move: "expand",
  play_after_end: "expand",
  tree_never_deepens: "expand",
  result_varies: "simulate",
  result_mismatch: "simulate",
  rollout_mismatch: "simulate",
  returns_not_constant: "simulate",
};

export async function showFinding({ kind, iteration, node }: Finding): Promise<void> {
  tab.value = "step";
  if (!iteration || kind === "final_move_unsupported" || kind === "moves_never_tried") {
    await jump({ iteration });
    viewer.inspected.value = node;
    return viewer.redraw();
  }
  if (!IN_SELECTION.includes(kind))
    return jump({ iteration, phase: PHASE_OF[kind] ?? "backup", index: END });
  await jump({ iteration, phase: "select" });
  const depth = viewer.scene.value?.step?.selection.path.indexOf(node) ?? 1;
  await jump({ iteration, phase: "select", index: Math.max(0, depth - 1) });
}

function Lines({ lines }: { lines: string[] }) {
  return (
    <ul>
      {lines.map((line) => (
        <li key={line}>{line}</li>
      ))}
    </ul>
  );
}

function Reading({ report }: { report: Report }) {
  const t = text();
  const { formula, c, explained, backup, conventions } = report;
  if (!formula && !backup && !conventions.length) return null;
  return (
    <details class="reading" open>
      <summary>{t.programDoes}</summary>
      {formula && (
        <p>
          {t.phases.select}: <code>{formula}</code>
          {c && t.withC(short(c[0]), c[1] === null ? null : short(c[1]))}
        </p>
      )}
      {explained && <p>{t.explains(...explained)}</p>}
      {backup && (
        <p>
          {t.phases.backup}: <code>{backup}</code>
        </p>
      )}
      <Lines lines={conventions.map(t.fromServer)} />
    </details>
  );
}

/** What the findings, or their absence, say nothing of. */
function Gaps({ report: { missing, unchecked, to_add } }: { report: Report }) {
  const t = text();
  const allowed = unchecked.filter(({ needs }) => needs === to_add).map(({ what }) => what);
  return (
    <div class="gaps">
      {missing.length > 0 && <strong>{t.saysNothingOf(missing.map(t.fromServer))}</strong>}
      {to_add && <p>{t.addField(to_add, allowed.map(t.fromServer))}</p>}
      <p>{t.examHint}</p>
    </div>
  );
}

function Coverage({ report: { checked, unchecked } }: { report: Report }) {
  const t = text();
  const missing = unchecked.map(({ what, why, needs }) =>
    t.uncheckedLine(t.fromServer(what), t.fromServer(why), needs),
  );
  return (
    <>
      <details class="unchecked" hidden={!missing.length}>
        <summary>{t.notChecked(missing.length)}</summary>
        <Lines lines={missing} />
      </details>
      <details class="checked" hidden={!checked.length}>
        <summary>{t.checked(checked.length)}</summary>
        <Lines lines={checked.map(t.fromServer)} />
      </details>
    </>
  );
}

export function Findings({ scene: { summary } }: { scene: Scene }) {
  const t = text();
  const { findings, report } = summary;
  const verdict = report?.unchecked.length ? t.noFindingsSoFar : t.noFindings;
  return (
    <Scroll label={t.findings} class="findings">
      <h2>{findings.length ? t.findingCount(findings.length) : verdict}</h2>
      {server.value?.follows_file && <p class="note live">{t.followsFile}</p>}
      {findings.map((finding) => (
        <article key={finding.kind} data-kind={finding.kind}>
          <h3>
            {keyOf(finding.message)?.key === "diagnosis.reread.two_readings"
              ? t.twoReadings
              : (t.findingKinds[finding.kind] ?? finding.kind)}
          </h3>
          <p>{t.fromServer(finding.message)}</p>
          <button type="button" onClick={() => showFinding(finding)}>
            {finding.iteration ? t.showIteration(finding.iteration) : t.showNode}
          </button>
        </article>
      ))}
      {report && <Gaps report={report} />}
      {report && <Reading report={report} />}
      {report && <Coverage report={report} />}
      <button type="button" hidden={summary.players > 2} onClick={continueAsGiven}>
        {t.continueTree}
      </button>
      <p class="note">{summary.iterations ? t.traceNote : t.finishedTreeNote}</p>
    </Scroll>
  );
}
