/** Predict mode: the question before the reveal, with all the figures that its answer needs. */

import { useState } from "preact/hooks";
import type { Candidate, Choice, Given, Summary, Update } from "../api/types";
import { text } from "../locales";
import { moveName, playerName } from "../locales/names";
import { exact, readNumber, short } from "../locales/numbers";
import type { Frame } from "../state/frames";
import { answered, placeOf, predict, roomAnswers, roomQuestion } from "../state/predictions";
import type { Scene } from "../state/scenes";
import { HeaderRow, Scroll } from "../ui/controls";
import { formulaOf, SymbolicFormula, symbolValues, uses, wholeScore } from "../ui/Formula";
import { decimalsToWorkFrom } from "../ui/figures";
import { unreadable } from "../ui/marking";
import { GIVEN_DECIMALS, Givens } from "./Givens";
import { nodeName, returnBelow } from "./narration";
import { predictionText } from "./Verdict";

function readScore(typed: string): Given {
  return /^\+?(inf(inity)?|∞|无穷大?)$/i.test(typed.trim()) ? "infinity" : readNumber(typed);
}

function given(value: number): string {
  return short(value, GIVEN_DECIMALS);
}

/** A form of numbers; `onAnswer` is called only once all of them can be read. */
function Numbers({ labels, onAnswer }: { labels: string[]; onAnswer: (values: Given[]) => void }) {
  const t = text();
  const [complaint, setComplaint] = useState<string | null>(null);
  const submit = (event: Event) => {
    event.preventDefault();
    const typed = [...(event.currentTarget as Element).querySelectorAll("input")].map(
      (input) => input.value,
    );
    const values = typed.map(readScore);
    const unread = values.indexOf(null);
    if (unread < 0) onAnswer(values);
    else setComplaint(unreadable(labels[unread] ?? "", typed[unread] ?? ""));
  };
  return (
    <form class="numbers" onSubmit={submit} onInput={() => setComplaint(null)}>
      {labels.map((label) => (
        <label key={label}>
          {label} <input autocomplete="off" />
        </label>
      ))}
      <button type="submit">{roomQuestion.value ? t.sendAnswer : t.check}</button>
      {complaint && (
        <p role="alert" class="warning">
          {complaint}
        </p>
      )}
    </form>
  );
}

interface Column {
  title: string;
  cell: (child: Candidate) => string;
}

/** What a student needs of each child to work out its score. */
function columnsFor(summary: Summary, choice: Choice, decimals: number): Column[] {
  const t = text();
  const formula = formulaOf(summary, choice);
  const written = (value?: number | null) =>
    typeof value === "number" ? short(value, decimals) : "–";
  const column = (symbol: string): Column => ({
    title: symbol,
    cell: (child) =>
      (symbol === "Q" && child.proven ? `${t.proven} ` : "") +
      written(symbolValues(summary, choice.visits, child)[symbol]),
  });
  const blended: Column[] = [
    { title: t.own, cell: ({ value }) => written(value) },
    { title: "AMAF", cell: ({ amaf_mean }) => written(amaf_mean) },
  ];
  const own = summary.figures.flatMap(({ symbol }) => symbol ?? []);
  const symbols = [...new Set(["Q", "W", ...own, "P"])].filter((each) => uses(formula, each));
  return [
    column("n"),
    ...(choice.candidates[0]?.beta === undefined ? [] : blended),
    ...symbols.map(column),
  ];
}

function SelectQuestion({ scene, frame, choice }: { scene: Scene; frame: Frame; choice: Choice }) {
  const t = text();
  const { summary } = scene;
  const candidates = choice.candidates.filter(({ is_passed_over }) => !is_passed_over);
  const asked = candidates[scene.iteration % candidates.length];
  const formula = formulaOf(summary, choice);
  if (!formula) return null;
  const figures = candidates.map((child) => symbolValues(summary, choice.visits, child));
  const decimals = decimalsToWorkFrom(wholeScore(formula), figures);
  const beta = candidates[0]?.beta;
  const columns = columnsFor(summary, choice, decimals);
  const picked = answered.value?.place === placeOf(scene, frame) && roomQuestion.value;
  return (
    <>
      <div class="formula">
        <SymbolicFormula formula={formula} />
        <p>
          {uses(formula, "c") && `c = ${short(summary.search.c, decimals)}, `}N = {choice.visits}
        </p>
        {beta !== undefined && <p class="note">{t.raveHere(short(beta, 4))}</p>}
      </div>
      <Scroll label={t.children}>
        <table class="question">
          <HeaderRow names={[t.move, ...columns.map(({ title }) => title)]} />
          <tbody>
            {candidates.map((child) => (
              <tr key={child.action}>
                <th scope="row">
                  <button
                    type="button"
                    aria-pressed={picked ? answered.value?.action === child.action : undefined}
                    onClick={() => predict(scene, frame, { action: child.action })}
                  >
                    {moveName(child.label)}
                  </button>
                </th>
                {columns.map(({ title, cell }) => (
                  <td key={title}>{cell(child)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroll>
      {asked && !roomQuestion.value && (
        <Numbers
          labels={[t.orScoreOf(moveName(asked.label))]}
          onAnswer={(numbers) => predict(scene, frame, { action: asked.action, numbers })}
        />
      )}
    </>
  );
}

function BackupQuestion({ scene, frame, update }: { scene: Scene; frame: Frame; update: Update }) {
  const t = text();
  const { summary, step } = scene;
  const returns = step?.simulation.returns.map(
    (value, player) => `${playerName(player, summary)} ${value > 0 ? "+" : ""}${given(value)}`,
  );
  const from = summary.values.has_rewards && step && returnBelow(scene, step, frame.index);
  const mover =
    update.node && summary.search.bug
      ? (scene.path.find(({ id }) => id === update.node)?.player ?? 0)
      : update.player;
  return (
    <>
      <p>{t.resultIs(returns?.join(", ") ?? "")}</p>
      {from && (
        <p>
          {from.isPaid
            ? t.rewardIs(
                given(update.reward ?? 0),
                exact(summary.values.discount),
                given(from.below),
              )
            : t.passesOn(given(from.below))}
        </p>
      )}
      <p>
        {t.nodeHas(
          nodeName(scene, update.node),
          update.before.visits,
          given(update.before.value_sum),
          playerName(mover, summary),
        )}
      </p>
      <Numbers
        labels={[t.newVisits, t.newValueSum]}
        onAnswer={(numbers) => predict(scene, frame, { numbers })}
      />
    </>
  );
}

function ValueQuestion({ scene, frame }: { scene: Scene; frame: Frame }) {
  const t = text();
  return (
    <>
      <Scroll label={t.phases.backup}>
        {scene.step && <Givens scene={scene} step={scene.step} index={frame.index} />}
      </Scroll>
      <Numbers
        labels={[t.newVisits, t.newValue]}
        onAnswer={(numbers) => predict(scene, frame, { numbers })}
      />
    </>
  );
}

/** To a follower, whether the teacher has their answer; to the teacher, how many have answered. */
function RoomStatus({ scene, frame }: { scene: Scene; frame: Frame }) {
  const t = text();
  const [place, mine, room] = [placeOf(scene, frame), answered.value, roomAnswers.value];
  if (!roomQuestion.value)
    return room?.question === place ? (
      <p class="room-status">{t.soFarAnswered(room.count)}</p>
    ) : null;
  const words =
    mine?.place !== place
      ? t.answerForRoom
      : mine.isUnsent
        ? t.sendingAnswer
        : t.answerSent(predictionText({ scene, frame }, mine));
  return (
    <p class="room-status" role="status">
      {words}
    </p>
  );
}

export function Question({ scene, frame }: { scene: Scene; frame: Frame }) {
  const choice = frame.phase === "select" && scene.step?.selection.choices[frame.index];
  const update = scene.step?.backpropagation.updates[frame.index];
  const own = { key: placeOf(scene, frame), scene, frame };
  return (
    <>
      <RoomStatus scene={scene} frame={frame} />
      {choice ? (
        <SelectQuestion {...own} choice={choice} />
      ) : update?.recomputed ? (
        <ValueQuestion {...own} />
      ) : (
        update && <BackupQuestion {...own} update={update} />
      )}
    </>
  );
}
