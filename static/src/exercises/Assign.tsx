/** The teacher's screen: setting homework, printing it, and marking what comes back. */

import { useEffect, useRef, useState } from "preact/hooks";
import type { Homework } from "../api/types";
import { text } from "../locales";
import { keptInTab } from "../state/prefs";
import { copyFrom } from "../ui/clipboard";
import { Select } from "../ui/controls";
import { addressWith } from "../ui/fragment";
import { isOnThisComputer } from "../ui/screen";
import { amend, deskFields, KINDS, LEVELS, LONGEST_TEXT, MOST_EXERCISES } from "./desk";
import { Marks } from "./Marks";
import { isPrinting, Paper } from "./Paper";
import { classMarks, isMarking } from "./pile";
import { fileName, saveJson } from "./progress";

const classList = keptInTab("class-list", "");

function Terms({ homework }: { homework: Homework }) {
  const t = text();
  const { title, kinds, level, count } = homework;
  const set = (changes: Partial<Homework>) => amend({ ...homework, ...changes });
  const toggle = (kind: Homework["kinds"][number]) => {
    const chosen = KINDS.filter((each) => kinds.includes(each) !== (each === kind));
    set({ kinds: chosen, count: Math.max(count, chosen.length) });
  };
  const counts = [...Array(MOST_EXERCISES + 1).keys()].slice(kinds.length);
  return (
    <div class="terms">
      <label>
        {t.homeworkTitle}{" "}
        <input
          maxLength={LONGEST_TEXT}
          value={title}
          onChange={(event) => set({ title: event.currentTarget.value })}
        />
      </label>
      <fieldset aria-label={t.exerciseKind}>
        {KINDS.map((kind) => (
          <label key={kind}>
            <input
              type="checkbox"
              checked={kinds.includes(kind)}
              disabled={kinds.length === 1 && kinds[0] === kind}
              onChange={() => toggle(kind)}
            />{" "}
            {t.exerciseKinds[kind]}
          </label>
        ))}
      </fieldset>
      <Select
        label={t.exerciseLevel}
        value={level}
        options={LEVELS.map((each) => [each, t.levelNumber(each)])}
        onChange={(other) => set({ level: other })}
      />
      <Select
        label={t.exercisesOfHomework}
        value={count}
        options={counts.map((each) => [each, t.exerciseCount(each)])}
        onChange={(other) => set({ count: other })}
      />
    </div>
  );
}

function HandingOut({ homework }: { homework: Homework }) {
  const t = text();
  const box = useRef<HTMLTextAreaElement>(null);
  const link = addressWith(deskFields({ name: "homework", homework }));
  const [copied, setCopied] = useState<{ link: string; has: boolean } | null>(null);
  const copy = async () =>
    setCopied({ link, has: box.current !== null && (await copyFrom(box.current)) });
  return (
    <>
      <textarea ref={box} aria-label={t.studentsLink} readOnly rows={2} value={link} />
      <p class="buttons">
        <button type="button" class="primary" onClick={copy}>
          {t.copyStudentsLink}
        </button>
        <button
          type="button"
          onClick={() => saveJson(homework, `${fileName(homework.title, "homework")}.json`)}
        >
          {t.downloadHomework}
        </button>
        <a href={link} target="_blank" rel="noreferrer">
          {t.tryHomework}
        </a>
        <span role="status">{copied?.link === link && (copied.has ? t.copied : t.copyByHand)}</span>
      </p>
      <p class="note">{t.homeworkCaveat}</p>
      {isOnThisComputer && <p class="warning">{t.linkIsLocal}</p>}
    </>
  );
}

export function Assign({ homework, pick }: { homework: Homework; pick: () => void }) {
  const t = text();
  const setPrinting = (is: boolean) => {
    isPrinting.value = is;
  };
  useEffect(() => () => setPrinting(false), []);
  const students = classList.value
    .split("\n")
    .map((name) => name.trim())
    .filter(Boolean);
  if (isPrinting.value) {
    return (
      <>
        <p class="buttons unprinted">
          <button type="button" class="primary" onClick={() => print()}>
            {t.print}
          </button>
          <button type="button" onClick={() => setPrinting(false)}>
            {t.close}
          </button>
        </p>
        <Paper homework={homework} students={students} />
      </>
    );
  }
  return (
    <div class="assign">
      <section>
        <h2>{t.setHomework}</h2>
        <Terms homework={homework} />
        <HandingOut homework={homework} />
        <h2>{t.onPaper}</h2>
        <textarea
          aria-label={t.classList}
          placeholder={t.classList}
          rows={4}
          value={classList.value}
          onInput={(event) => {
            classList.value = event.currentTarget.value;
          }}
        />
        <p class="buttons">
          <button type="button" disabled={!students.length} onClick={() => setPrinting(true)}>
            {t.makeSheets}
          </button>
        </p>
      </section>
      <section aria-busy={isMarking.value}>
        <h2>{t.markHomework}</h2>
        <p class="drop-here">
          {isMarking.value ? t.markingNow : t.dropHandIns}{" "}
          <button type="button" onClick={pick}>
            {t.chooseFiles}
          </button>
        </p>
        {classMarks.value && <Marks marks={classMarks.value} />}
      </section>
    </div>
  );
}
