/** A student's homework: their name, their own trees, and the file to hand in. */

import { useState } from "preact/hooks";
import type { Exercise, Sheet, Homework as Terms } from "../api/types";
import { text } from "../locales";
import { keptInTab } from "../state/prefs";
import { Segments } from "../ui/controls";
import { answersIn, namesNode, partsOf, type Typed, useReply } from "./answers";
import { LONGEST_TEXT } from "./desk";
import { Part } from "./Part";
import { handIn, isKept, keepTyped, setStudent, studentOf, typedBy } from "./progress";
import { Statement } from "./Statement";

/** By homework, the place of the exercise on screen. */
const places = keptInTab<Record<string, number>>("homework-places", {});

function Naming({ homework, pick }: { homework: Terms; pick: () => void }) {
  const t = text();
  const [name, setName] = useState("");
  const submit = (event: Event) => {
    event.preventDefault();
    if (name.trim()) setStudent(homework, name.trim());
  };
  return (
    <form class="naming" onSubmit={submit}>
      <p>{t.homeworkIntro(homework.count)}</p>
      <label>
        {t.yourName}{" "}
        <input
          required
          maxLength={LONGEST_TEXT}
          value={name}
          onInput={(event) => setName(event.currentTarget.value)}
        />
      </label>
      <button type="submit" class="primary">
        {t.beginHomework}
      </button>
      <p class="note">
        {t.resumeHint}{" "}
        <button type="button" onClick={pick}>
          {t.openHandIn}
        </button>
      </p>
    </form>
  );
}

/** The questions as far as the student has named the path. */
function useQuestions(given: Exercise, typed: Typed): { exercise: Exercise; isBusy: boolean } {
  const { kind, level, seed } = given;
  const path = Object.entries(answersIn(typed)).filter(([id]) => namesNode(id));
  const answers = Object.fromEntries(path);
  const { reply, isBusy } = useReply<Exercise>("exercises", { kind, level, seed, answers });
  return { exercise: reply ?? given, isBusy };
}

interface Props {
  given: Exercise;
  typed: Typed;
}

function Answering({
  given,
  typed,
  onType,
}: Props & { onType: (id: string, text: string) => void }) {
  const { exercise, isBusy } = useQuestions(given, typed);
  const parts = partsOf(exercise.questions);
  const unnamed = parts.findIndex((part) =>
    part.some(({ id, options }) => namesNode(id) && !options.includes(typed[id] ?? "")),
  );
  const shown = unnamed < 0 ? parts : parts.slice(0, unnamed + 1);
  const named = shown.flat().flatMap(({ id }) => (namesNode(id) && typed[id]) || []);
  return (
    <div class="exercise" aria-busy={isBusy}>
      <Statement exercise={exercise} named={named} />
      <div class="parts">
        {shown.map((part) => (
          <section key={part[0]?.part}>
            <Part exercise={exercise} questions={part} typed={typed} onType={onType} />
          </section>
        ))}
        {unnamed >= 0 && <p class="note">{text().moreAfterChoice}</p>}
      </div>
    </div>
  );
}

function Standing({ given, typed, number }: Props & { number: number }) {
  const { exercise, isBusy } = useQuestions(given, typed);
  const answers = answersIn(typed);
  const isWhole = exercise.questions.every(({ id }) => id in answers);
  return (
    <li aria-busy={isBusy} class={isWhole ? "whole" : "open"}>
      {text().standingOf(number, isWhole)}
    </li>
  );
}

function Working({ homework, student }: { homework: Terms; student: string }) {
  const t = text();
  const { reply } = useReply<{ sheets: Sheet[] }>("homework/sheets", {
    homework,
    students: [student],
  });
  const exercises = reply?.sheets[0]?.exercises;
  if (!exercises) return <div aria-busy="true" />;
  const place = Math.min(places.value[homework.id] ?? 0, exercises.length - 1);
  const turnTo = (other: number) => {
    places.value = { ...places.value, [homework.id]: other };
    scrollTo(0, 0);
  };
  const [given, typed] = [exercises[place], typedBy(homework, student)];
  const onType = (id: string, own: string) =>
    keepTyped(homework, student, typed.with(place, { ...typed[place], [id]: own }));
  return (
    <>
      <Segments
        label={t.exercisesOfHomework}
        value={place}
        options={exercises.map((_, each) => [each, String(each + 1)])}
        onChange={turnTo}
      />
      {given && <Answering key={place} given={given} typed={typed[place] ?? {}} onType={onType} />}
      <section class="handing-in">
        <ul>
          {exercises.map((each, at) => (
            <Standing key={each.seed} given={each} typed={typed[at] ?? {}} number={at + 1} />
          ))}
        </ul>
        <p class="buttons">
          <button
            type="button"
            hidden={place + 1 === exercises.length}
            onClick={() => turnTo(place + 1)}
          >
            {t.nextExercise}
          </button>
          <button type="button" class="primary" onClick={() => handIn(homework, student)}>
            {t.downloadHandIn}
          </button>
        </p>
        <p class={isKept.value ? "note" : "warning"}>
          {isKept.value ? t.answersKept : t.answersUnkept}
        </p>
      </section>
    </>
  );
}

export function Homework({ homework, pick }: { homework: Terms; pick: () => void }) {
  const t = text();
  const student = studentOf(homework);
  return (
    <>
      <div class="desk-heading">
        <h2>{homework.title || t.homework}</h2>
        {student !== null && (
          <>
            <span class="student">{student}</span>
            <button type="button" class="link" onClick={() => setStudent(homework, null)}>
              {t.notYou}
            </button>
          </>
        )}
      </div>
      {student === null ? (
        <Naming homework={homework} pick={pick} />
      ) : (
        <Working key={student} homework={homework} student={student} />
      )}
    </>
  );
}
