/** Homework to print: each student's own exercises, and then the key to all of them. */

import { signal } from "@preact/signals";
import type { Exercise, Homework, Sheet } from "../api/types";
import { text } from "../locales";
import { HeaderRow } from "../ui/controls";
import { useReply } from "./answers";
import { labelOf } from "./Part";
import { Statement } from "./Statement";

/** Paper is black on white, whatever the theme. */
export const isPrinting = signal(false);

/** As many as the longest path needs, so that their number says nothing. */
const BLANK_ROWS = { select: 4, backup: 6 };

function Blank({ names, rows }: { names: string[]; rows: number }) {
  return (
    <table class="blank">
      <HeaderRow names={names} />
      <tbody>
        {Array.from({ length: rows }, (_, row) => (
          <tr key={row}>
            {names.map((name) => (
              <td key={name} />
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function ToFill({ exercise, number }: { exercise: Exercise; number: number }) {
  const t = text();
  const { kind, questions } = exercise;
  const lines = questions.filter((each) => each.kind === "new_node" || each.kind === "switching_c");
  return (
    <section>
      <h2>{t.exerciseNumber(number, t.exerciseKinds[kind])}</h2>
      <Statement exercise={exercise} />
      <div class="blanks">
        <Blank names={t.selectColumns} rows={BLANK_ROWS.select} />
        <Blank
          names={[t.node, t.newVisits, kind === "bellman" ? t.newQ : t.newW]}
          rows={BLANK_ROWS.backup}
        />
      </div>
      {lines.map((question) => (
        <p key={question.id}>{labelOf(question)} __________</p>
      ))}
    </section>
  );
}

function Key({ sheet }: { sheet: Sheet }) {
  const t = text();
  return (
    <section class="key">
      <h2>{sheet.student}</h2>
      {sheet.exercises.map(({ seed, kind, questions, marks }, place) => (
        <div key={seed}>
          <h3>{t.exerciseNumber(place + 1, t.exerciseKinds[kind])}</h3>
          <ul>
            {questions.map((question) => (
              <li key={question.id}>
                {labelOf(question)} <b>{marks[question.id]?.worked ?? marks[question.id]?.right}</b>
              </li>
            ))}
          </ul>
        </div>
      ))}
    </section>
  );
}

export function Paper({ homework, students }: { homework: Homework; students: string[] }) {
  const t = text();
  const { reply } = useReply<{ sheets: Sheet[] }>("homework/sheets", {
    homework,
    students,
    key: true,
  });
  if (!reply) return <div aria-busy="true" />;
  const title = homework.title || t.homework;
  return (
    <div class="worksheet paper">
      {reply.sheets.map(({ student, exercises }, place) => (
        <article key={place}>
          <h1>
            {title}: {student}
          </h1>
          <p>{t.paperIntro}</p>
          {exercises.map((exercise, at) => (
            <ToFill key={exercise.seed} exercise={exercise} number={at + 1} />
          ))}
        </article>
      ))}
      <article>
        <h1>{t.keyTitle(title)}</h1>
        {reply.sheets.map((sheet, place) => (
          <Key key={place} sheet={sheet} />
        ))}
      </article>
    </div>
  );
}
