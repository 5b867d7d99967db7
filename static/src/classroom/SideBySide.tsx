/** Two searches next to each other, and the dialog that sets up the second. */

import { useState } from "preact/hooks";
import type { Settings, Summary, Truth } from "../api/types";
import { text } from "../locales";
import { moveName } from "../locales/names";
import { valueText } from "../locales/values";
import { Budget, Match } from "../matches/Match";
import { type Draft, edited, fromDraft, toDraft } from "../settings/draft";
import { presetOptions, presetSettings } from "../settings/presets";
import { SearchFields } from "../settings/SearchFields";
import { SettingsForm } from "../settings/SettingsForm";
import { differences } from "../settings/words";
import { showTwin, twin } from "../state/activity";
import { viewer } from "../state/lab";
import { jump } from "../state/player";
import { roomQuestion } from "../state/predictions";
import type { Scene } from "../state/scenes";
import { useFetched } from "../state/useFetched";
import type { Viewer } from "../state/viewer";
import { narrate } from "../step/narration";
import { Question } from "../step/Predict";
import { Verdict } from "../step/Verdict";
import { TreePane } from "../tree/TreePane";
import { Select } from "../ui/controls";
import { compareWith, divergence, isJudged } from "./compare";

export function CompareDialog({ summary }: { summary: Summary }) {
  const t = text();
  const [preset, setPreset] = useState(twin.value?.summary.search ?? summary.search);
  const [picks, setPicks] = useState<Draft>({});
  const draft = edited(toDraft(preset), picks);
  const choose = (name: string) => {
    setPreset(presetSettings(name, summary));
    setPicks({});
  };
  return (
    <SettingsForm
      title={t.secondSettings}
      note={t.compareNote}
      action={t.compare}
      onApply={async () => compareWith(fromDraft(draft))}
    >
      <fieldset>
        <legend>{t.preset}</legend>
        <Select label={t.preset} {...presetOptions(preset, summary)} onChange={choose} />
      </fieldset>
      <SearchFields draft={draft} onPick={(changes) => setPicks({ ...picks, ...changes })} />
    </SettingsForm>
  );
}

/** The settings in which one side differs from the other. */
function distinction(own: Settings, other: Settings): string {
  return differences(own, other).join(", ") || text().sameSettings;
}

function TrueValue({ scene }: { scene: Scene }) {
  const moves = useFetched<Truth>(scene, "truth", { at: 0 })?.moves;
  const move = moves?.find(({ action }) => action === scene.best.action);
  if (!move) return null;
  const value = valueText(move.value, scene.summary);
  return <p class="true-value">{text().trulyWorth(moveName(move.label), value, move.optimal)}</p>;
}

function Side({ own, other }: { own: Viewer; other: Viewer }) {
  const t = text();
  const [scene, ranking, frame] = [own.scene.value, own.ranking.value, own.frame.value];
  if (!scene) return null;
  const best = ranking?.children.find(({ action }) => action === ranking.action);
  return (
    <div class="side">
      <header>
        <h2>{distinction(scene.summary.search, other.summary.search)}</h2>
        <span>
          {t.bestMove} <b>{best ? moveName(best.label ?? "") : t.noneYet}</b>
        </span>
      </header>
      <p class="narration">{narrate(scene, frame)}</p>
      {isJudged.value && <TrueValue scene={scene} />}
      <TreePane viewer={own} scene={scene} />
      {frame?.isGuarded && (own === viewer || !roomQuestion.value) && (
        <div class="asking">
          {frame.concealed ? (
            <Question scene={scene} frame={frame} />
          ) : (
            <Verdict scene={scene} frame={frame} />
          )}
        </div>
      )}
    </div>
  );
}

function TwinsMatch({ left, right }: { left: Summary; right: Summary }) {
  const t = text();
  const [iterations, setIterations] = useState(1000);
  if (left.players > 2 || !left.traits.has_rollouts) return null;
  const [a = {}, b = {}] = [left, right].map(({ search }) => ({ ...search, iterations }));
  const terms = { game: left.game, params: left.params, seed: left.seed, a, b };
  const budget = Math.min(...[left, right].map((side) => side.last_iteration ?? iterations));
  return (
    <Match terms={terms} players={left.players} sides={t.matchSides}>
      <Budget value={iterations} onChange={setIterations} />
      {budget < iterations && <small>{t.matchBudget(budget)}</small>}
    </Match>
  );
}

export function SideBySide({ second }: { second: Viewer }) {
  const t = text();
  const first = divergence.value;
  return (
    <div class="side-by-side">
      <p class="strip">
        {first === null ? (
          <span>{t.noDifference}</span>
        ) : (
          <button
            type="button"
            class="link"
            onClick={() => jump({ iteration: first, phase: "select" })}
          >
            {t.firstDifference(first)}
          </button>
        )}
        {second.summary.id && (
          <>
            <TwinsMatch left={viewer.summary} right={second.summary} />
            <button type="button" onClick={() => showTwin(null)}>
              {t.endComparison}
            </button>
          </>
        )}
      </p>
      <Side own={viewer} other={second} />
      <Side own={second} other={viewer} />
    </div>
  );
}
