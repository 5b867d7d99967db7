/** Predict mode: a question before the reveal, and the worked arithmetic after it. */

import { useState } from "preact/hooks";
import type { Candidate, Choice, Summary, Update } from "../api/types";
import { text } from "../locales";
import { moveName, playerName } from "../locales/names";
import { exact, fixed, readNumber, short, signed, significant } from "../locales/numbers";
import type { Frame } from "../state/frames";
import { viewer } from "../state/lab";
import {
  type Answer,
  answered,
  answerWith,
  isNear,
  placeOf,
  reveal,
  tally,
} from "../state/predictions";
import type { Scene } from "../state/scenes";
import { HeaderRow, Scroll } from "../ui/controls";
import {
  figureOf,
  formulaOf,
  SymbolicFormula,
  scoreText,
  uses,
  WorkedFormula,
} from "../ui/Formula";
import { Givens } from "./Givens";
import { nodeName, returnBelow } from "./narration";
import { figure } from "./Recomputation";

/** Typed figures may be rounded to two decimals. */
const TYPED = 0.0101;

function readScore(typed: string): number | null {
  return /^\+?(inf(inity)?|∞|无穷大?)$/i.test(typed.trim())
    ? Number.POSITIVE_INFINITY
    : readNumber(typed);
}

/** A form of numbers; `onAnswer` is called only once all of them can be read. */
function Numbers({
  labels,
  onAnswer,
}: {
  labels: string[];
  onAnswer: (values: number[], typed: string[]) => void;
}) {
  const t = text();
  const [unreadable, setUnreadable] = useState<string | null>(null);
  const submit = (event: Event) => {
    event.preventDefault();
    const typed = [...(event.currentTarget as Element).querySelectorAll("input")].map(
      (input) => input.value,
    );
    const values = typed.map(readScore);
    if (values.every((value) => value !== null)) onAnswer(values, typed);
    else setUnreadable(typed[values.indexOf(null)] ?? "");
  };
  return (
    <form class="numbers" onSubmit={submit}>
      {labels.map((label) => (
        <label key={label}>
          {label} <input autocomplete="off" />
        </label>
      ))}
      <button type="submit">{t.check}</button>
      {unreadable !== null && (
        <p role="alert" class="warning">
          {t.unreadable(unreadable)}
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
function columnsFor(summary: Summary, choice: Choice): Column[] {
  const t = text();
  const formula = formulaOf(summary, choice);
  const columns: Column[] = [{ title: "n", cell: ({ visits }) => String(visits) }];
  if (choice.candidates[0]?.beta !== undefined) {
    columns.push({ title: t.own, cell: ({ value }) => fixed(value, 3) });
    columns.push({ title: "AMAF", cell: ({ amaf_mean }) => fixed(amaf_mean ?? null, 3) });
  }
  if (!choice.explained) {
    const cell = ({ proven, exploit, q }: Candidate) =>
      proven ? `${t.proven} ${fixed(exploit, 3)}` : fixed(q ?? exploit, 3);
    columns.push({ title: "Q", cell });
  }
  for (const figure of summary.figures) {
    const { symbol } = figure;
    if (symbol && symbol !== "Q" && uses(formula, symbol))
      columns.push({ title: symbol, cell: (child) => fixed(figureOf(child, figure), 3) });
  }
  if (uses(formula, "P")) columns.push({ title: "P", cell: ({ prior }) => fixed(prior, 4) });
  return columns;
}

function SelectQuestion({ scene, frame, choice }: { scene: Scene; frame: Frame; choice: Choice }) {
  const t = text();
  const { summary } = scene;
  const candidates = choice.candidates.filter(({ is_passed_over }) => !is_passed_over);
  const asked = candidates[scene.iteration % candidates.length];
  const formula = formulaOf(summary, choice);
  const beta = candidates[0]?.beta;
  const columns = columnsFor(summary, choice);
  return (
    <>
      <div class="formula">
        <SymbolicFormula formula={formula} />
        <p>
          {uses(formula, "c") && `c = ${significant(summary.search.c, 5)}, `}N = {choice.visits}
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
                  <button type="button" onClick={() => answerWith(child.action)}>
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
      {asked && (
        <Numbers
          labels={[t.orScoreOf(moveName(asked.label))]}
          onAnswer={([value = 0], [typed]) =>
            reveal(scene, frame, {
              action: asked.action,
              typed,
              isRight: isNear(value, asked.score, TYPED),
            })
          }
        />
      )}
    </>
  );
}

function BackupQuestion({ scene, frame, update }: { scene: Scene; frame: Frame; update: Update }) {
  const t = text();
  const { summary, step } = scene;
  const returns = step?.simulation.returns.map(
    (value, player) => `${playerName(player, summary)} ${signed(value)}`,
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
                short(update.reward ?? 0),
                exact(summary.values.discount),
                short(from.below),
              )
            : t.passesOn(short(from.below))}
        </p>
      )}
      <p>
        {t.nodeHas(
          nodeName(scene, update.node),
          update.before.visits,
          short(update.before.value_sum),
          playerName(mover, summary),
        )}
      </p>
      <Numbers
        labels={[t.newVisits, t.newValueSum]}
        onAnswer={([visits, sum = 0]) =>
          reveal(scene, frame, {
            update,
            isRight: visits === update.visits && isNear(sum, update.value_sum, TYPED),
          })
        }
      />
    </>
  );
}

function ValueQuestion({ scene, frame, update }: { scene: Scene; frame: Frame; update: Update }) {
  const t = text();
  const { summary, step } = scene;
  const truth = update.after?.values?.[update.player] ?? 0;
  // The figures given are rounded, and large ones to fewer decimals.
  const slack = TYPED * Math.max(1, summary.values.scale);
  return (
    <>
      <Scroll label={t.phases.backup}>
        {step && <Givens scene={scene} step={step} index={frame.index} />}
      </Scroll>
      <Numbers
        labels={[t.newVisits, t.newValue]}
        onAnswer={([visits, value = 0]) =>
          reveal(scene, frame, {
            update,
            isRight: visits === update.visits && isNear(value, truth, slack),
          })
        }
      />
    </>
  );
}

export function Question({ scene, frame }: { scene: Scene; frame: Frame }) {
  const choice = frame.phase === "select" && scene.step?.selection.choices[frame.index];
  const update = scene.step?.backpropagation.updates[frame.index];
  const key = placeOf(scene, frame);
  if (choice) return <SelectQuestion key={key} scene={scene} frame={frame} choice={choice} />;
  const Asking = update?.recomputed ? ValueQuestion : BackupQuestion;
  return update ? <Asking key={key} scene={scene} frame={frame} update={update} /> : null;
}

function Arithmetic({ scene, frame, answer }: { scene: Scene; frame: Frame; answer: Answer }) {
  const t = text();
  if ("update" in answer) {
    const { before, after, player, visits, value, value_sum } = answer.update;
    const count = `${before.visits} + 1 = ${visits}`;
    if (after) return <p>{t.workedValue(count, figure(after.values?.[player]))}</p>;
    const sum = `${short(before.value_sum)} ${value < 0 ? "−" : "+"} ${short(Math.abs(value))} = ${short(value_sum)}`;
    return <p>{t.workedBackup(count, sum)}</p>;
  }
  const choice = scene.step?.selection.choices[frame.index];
  const child = choice?.candidates.find(({ action }) => action === answer.action);
  if (!choice || !child) return null;
  const tied = answer.isRight && !answer.typed && child.action !== choice.chosen;
  return (
    <p>
      {tied && t.tieCounts(scoreText(child.score))} {answer.typed && t.youTyped(answer.typed)}{" "}
      <b>{moveName(child.label)}</b>{" "}
      <WorkedFormula summary={scene.summary} choice={choice} child={child} />
    </p>
  );
}

export function Verdict({ scene }: { scene: Scene }) {
  const t = text();
  const [frame, last] = [viewer.frame.value, answered.value];
  if (!frame || frame.concealed || last?.place !== placeOf(scene, frame)) return null;
  const { isRight } = last.answer;
  return (
    <div class={isRight ? "verdict-box right" : "verdict-box wrong"} role="status">
      <strong>{isRight ? t.right : t.wrong}</strong>{" "}
      <span class="note">{t.tally(tally.value.right, tally.value.asked)}</span>
      <Arithmetic scene={scene} frame={frame} answer={last.answer} />
    </div>
  );
}
