/** The four phases: which one is on, a sentence, its figures and its pseudocode. */

import type { StepRecord, Summary } from "../api/types";
import { Terms } from "../glossary/Terms";
import { text } from "../locales";
import { clip } from "../locales/fitting";
import { moveName, phaseName } from "../locales/names";
import { isRecomputed } from "../locales/values";
import { lesson } from "../state/activity";
import { type Frame, frameAt, PHASES } from "../state/frames";
import { enginesScene } from "../state/hindsight";
import { canSearch, opener, server, viewer } from "../state/lab";
import { END, predicting, showPhase } from "../state/player";
import { toFirstChoice } from "../state/runs";
import type { Scene } from "../state/scenes";
import { Scroll } from "../ui/controls";
import { Decision } from "./Decision";
import { narrate } from "./narration";
import { Backpropagation, BatchNote, Expansion, Simulation } from "./PhaseDetails";
import { Question } from "./Predict";
import { Pseudocode } from "./Pseudocode";
import { Recomputation } from "./Recomputation";
import { Selection } from "./Selection";
import { Verdict } from "./Verdict";

const LONGEST_PATH = 16;

function aboutSimulating({ search, given, costly }: Summary): string {
  const t = text();
  if (search.evaluator === "network") return t.aboutEvaluate;
  if (given || costly) return given ? t.aboutGiven : t.aboutScore;
  if (search.rollout_depth !== null) return t.aboutCut(search.rollout_depth);
  return search.rollout_policy === "own" ? t.aboutOwnPolicy : t.about.simulate;
}

/** What each phase does; once an iteration has run, what each did. */
function Overview({ scene }: { scene: Scene }) {
  const t = text();
  const { step, summary } = scene;
  const about = {
    ...t.about,
    simulate: aboutSimulating(summary),
    backup: isRecomputed(summary) ? t.aboutRecompute : t.about.backup,
  };
  const recap = (done: StepRecord) => {
    const path = scene.path
      .slice(1, done.selection.path.length)
      .map((node) => clip(moveName(node.label ?? ""), 12));
    const route =
      path.slice(0, LONGEST_PATH).join(" › ") + (path.length > LONGEST_PATH ? " …" : "");
    return {
      select: path.length ? t.recapPath(route) : narrate(scene, frameAt(done, "select", 0)),
      expand: narrate(scene, frameAt(done, "expand", 0)),
      simulate: narrate(scene, frameAt(done, "simulate", END)),
      backup: (isRecomputed(summary) ? t.recapRecompute : t.recapBackup)(
        done.backpropagation.updates.length,
      ),
    };
  };
  const sentences = step ? recap(step) : about;
  return (
    <Scroll label={t.overview}>
      <dl class="overview">
        {PHASES.map((phase) => (
          <div key={phase} class={phase}>
            <dt>{phaseName(phase, summary)}</dt>
            <dd>
              <Terms>{sentences[phase]}</Terms>
            </dd>
          </div>
        ))}
      </dl>
    </Scroll>
  );
}

function Details({ scene, frame }: { scene: Scene; frame: Frame | null }) {
  const { step } = scene;
  if (!step || !frame) return <Overview scene={scene} />;
  if (frame.concealed) return <Question scene={scene} frame={frame} />;
  const Figures = {
    select: Selection,
    expand: Expansion,
    simulate: Simulation,
    backup: isRecomputed(scene.summary) ? Recomputation : Backpropagation,
  }[frame.phase];
  return (
    <>
      <Verdict scene={scene} frame={frame} />
      <BatchNote step={step} frame={frame} />
      <Figures scene={scene} step={step} frame={frame} />
    </>
  );
}

function isBeforeAnyChoice({ summary, step, best }: Scene): boolean {
  const isNew =
    summary.iterations === step?.iteration && !summary.line[summary.ply - 1]?.kept_visits;
  const hasChosen =
    best.children.some(({ visits }) => visits > 1) || step?.selection.choices.length;
  return (
    isNew &&
    !hasChosen &&
    canSearch(summary) &&
    !summary.given &&
    !summary.costly &&
    !lesson.value &&
    summary.position.legal_actions.length > 1
  );
}

export function StepPanel({ scene }: { scene: Scene }) {
  const frame = viewer.frame.value;
  const { summary } = scene;
  const concluded = enginesScene.value ?? scene;
  const isCrowded =
    frame?.phase === "select"
      ? (scene.step?.selection.choices.length ?? 0) > 2 || summary.search.graph
      : frame?.phase === "backup" && (isRecomputed(summary) || scene.path.length > 5);
  return (
    <div class={`step-panel ${frame?.phase ?? ""}`}>
      <ol class="phases">
        {PHASES.map((phase, index) => (
          <li key={phase} class={phase}>
            <button
              type="button"
              aria-current={frame?.phase === phase ? "step" : undefined}
              disabled={!summary.iterations && !canSearch(summary)}
              onClick={() => showPhase(phase)}
            >
              <small>{index + 1}</small> {phaseName(phase, summary)}
            </button>
          </li>
        ))}
      </ol>
      {concluded.decision ? (
        <Decision scene={concluded} isPlayed={concluded !== scene} />
      ) : (
        <>
          <p class="narration">
            <Terms>{narrate(scene, frame)}</Terms>
          </p>
          <div class="details">
            <Details scene={scene} frame={frame} />
          </div>
        </>
      )}
      {isBeforeAnyChoice(scene) && frame && (
        <button type="button" onClick={toFirstChoice}>
          {text().toFirstChoice}
        </button>
      )}
      {server.value.assistant && scene.iteration > 0 && !frame?.concealed && (
        <button type="button" onClick={opener("ask")}>
          {text().askButton}
        </button>
      )}
      {!summary.trace && !predicting.value && !concluded.decision && (
        <Pseudocode game={summary} frame={frame} isBrief={isCrowded} />
      )}
    </div>
  );
}
