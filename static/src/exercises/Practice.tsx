/** Practice: an iteration by hand, a part at a time, with each mistake explained. */

import { send } from "../api/client";
import type { Exercise, ExerciseQuestion, Given } from "../api/types";
import { text } from "../locales";
import { short } from "../locales/numbers";
import { keptInTab } from "../state/prefs";
import { attempt } from "../state/status";
import { named, Select } from "../ui/controls";
import { writeFields } from "../ui/fragment";
import { answersIn, namesNode, partsOf, type Typed, useReply } from "./answers";
import { KINDS, LEVELS, type Practised, practise } from "./desk";
import { Part } from "./Part";
import { Statement } from "./Statement";

const MOST_KEPT = 20;

interface Work {
  typed: Typed;
  /** As they were when their part was last checked. */
  checked: Record<string, Given>;
}

/** By exercise, the latest last. */
const kept = keptInTab<Record<string, Work>>("practice", {});

/** The same tree in the lab, at the start of the same iteration. */
function enginesLink({ params, search, step }: Exercise): string {
  const told = step.outcome ? [{ iteration: 1, outcomes: step.outcome }] : undefined;
  return `#${writeFields({ game: "given_tree", params, search, seed: 1, iterations: 1, told, phase: "select" })}`;
}

function Exercising({ kind, level, seed }: Practised) {
  const t = text();
  const name = `${kind} ${level} ${seed}`;
  const { typed, checked } = kept.value[name] ?? { typed: {}, checked: {} };
  const keep = (work: Work) => {
    const others = Object.entries(kept.value).filter(([other]) => other !== name);
    kept.value = Object.fromEntries([...others, [name, work]].slice(-MOST_KEPT));
  };
  const request = { kind, level, seed, answers: checked };
  const { reply: exercise, isBusy } = useReply<Exercise>("exercises", {
    ...request,
    marks: "answered",
  });
  if (!exercise) return <div aria-busy="true" />;

  const answers = answersIn(typed);
  const marks = Object.fromEntries(
    Object.entries(exercise.marks).filter(
      ([id, { verdict }]) =>
        (answers[id] ?? null) === checked[id] && (!isBusy || verdict === "right"),
    ),
  );
  const isDone = (part: ExerciseQuestion[]) =>
    part.every(({ id }) => marks[id]?.verdict === "right");
  const parts = partsOf(exercise.questions);
  const open = parts.find((part) => !isDone(part));
  const check = (event: Event) => {
    event.preventDefault();
    const own = open?.map(({ id }) => [id, answers[id] ?? null]) ?? [];
    keep({ typed, checked: { ...checked, ...Object.fromEntries(own) } });
  };
  const show = async () => {
    const ids = open?.map(({ id }) => id) ?? [];
    const earlier = Object.fromEntries(Object.entries(checked).filter(([id]) => !ids.includes(id)));
    const key = await send<Exercise>("exercises", { ...request, answers: earlier, marks: "all" });
    const right = ids.map((id) => [id, key.marks[id]?.right ?? ""] as const);
    const filled = Object.fromEntries(
      right.map(([id, x]) => [id, typeof x === "number" ? short(x) : x]),
    );
    keep({ typed: { ...typed, ...filled }, checked: { ...earlier, ...answersIn(filled) } });
  };
  const path = Object.keys(marks).filter((id) => namesNode(id) && marks[id]?.verdict === "right");

  return (
    <div class="exercise" aria-busy={isBusy}>
      <Statement exercise={exercise} named={path.map((id) => typed[id] ?? "")} />
      <div class="parts">
        {parts.slice(0, open ? parts.indexOf(open) + 1 : undefined).map((part) => (
          <form key={part[0]?.part} onSubmit={check} aria-live="polite">
            <Part
              exercise={exercise}
              questions={part}
              typed={typed}
              marks={marks}
              onType={
                part === open
                  ? (id, own) => keep({ checked, typed: { ...typed, [id]: own } })
                  : undefined
              }
            />
            {part === open && (
              <p class="buttons">
                <button type="submit" class="primary">
                  {t.check}
                </button>
                <button type="button" onClick={() => attempt(show)}>
                  {t.showAnswers}
                </button>
              </p>
            )}
          </form>
        ))}
        {!open && (
          <p class="buttons finished">
            <strong>{t.iterationByHandDone}</strong>
            <a href={enginesLink(exercise)}>{t.watchEngine}</a>
            <button type="button" class="primary" onClick={() => practise(kind, level)}>
              {t.anotherExercise}
            </button>
          </p>
        )}
      </div>
    </div>
  );
}

export function Practice(practised: Practised) {
  const t = text();
  const { kind, level, seed } = practised;
  return (
    <>
      <div class="desk-heading">
        <h2>{t.practice}</h2>
        <Select
          label={t.exerciseKind}
          value={kind}
          options={named(KINDS, t.exerciseKinds)}
          onChange={(other) => practise(other, level)}
        />
        <Select
          label={t.exerciseLevel}
          value={level}
          options={LEVELS.map((each) => [each, t.levelNumber(each)])}
          onChange={(other) => practise(kind, other)}
        />
        <button type="button" onClick={() => practise(kind, level)}>
          {t.anotherTree}
        </button>
      </div>
      <p class="note">{t.practiceIntro}</p>
      <Exercising key={`${kind} ${level} ${seed}`} {...practised} />
    </>
  );
}
