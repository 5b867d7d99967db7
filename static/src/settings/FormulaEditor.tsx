/** Typing a selection formula: it is typeset as one types, or its mistake is marked. */

import { useId, useState } from "preact/hooks";
import type { FormulaReading } from "../api/types";
import { text } from "../locales";
import { settingRules, viewer } from "../state/lab";
import { useTyped } from "../state/useTyped";
import { Select } from "../ui/controls";
import { SymbolicFormula } from "../ui/Formula";
import { useMarks } from "../ui/marking";
import { type Draft, formulaPart } from "./draft";

function useReading(formula: string) {
  const [last, setLast] = useState<(FormulaReading & { typed: string }) | null>(null);
  useTyped<FormulaReading>(
    "formulas",
    { formula },
    (reading) => setLast({ ...reading, typed: formula }),
    // Applying it says so too, if the server cannot be reached.
    () => setLast(null),
  );
  return last;
}

function Mistake({ typed, character, mistake }: FormulaReading & { typed: string }) {
  const [letters, at] = [[...typed], (character ?? 1) - 1];
  return (
    <p class="warning">
      <code>
        {letters.slice(0, at).join("")}
        <mark>{letters[at] ?? " "}</mark>
        {letters.slice(at + 1).join("")}
      </code>
      {text().fromServer(mistake ?? "")}
    </p>
  );
}

export function FormulaEditor({ draft, set }: { draft: Draft; set: (changes: Draft) => void }) {
  const t = text();
  const typed = String(draft.formula ?? "");
  const reading = useReading(typed);
  const messageId = useId();
  const ownMarks = useMarks("search.formula", reading?.mistake ? messageId : undefined);
  const examples = settingRules.value?.examples ?? [];
  const take = (name: string) => {
    const example = examples.find((each) => each.name === name)?.search;
    const plain = settingRules.value?.defaults.find(({ selection }) => selection === "formula");
    if (!example || !plain) return;
    const search = { ...plain, ...example };
    set(formulaPart({ ...search, c: search.c * viewer.summary.values.scale }));
  };
  return (
    <div class="formula-editor">
      <input
        aria-label={t.setting.formula}
        {...ownMarks}
        value={typed}
        spellcheck={false}
        autocapitalize="off"
        onInput={(event) => set({ formula: event.currentTarget.value })}
      />
      <Select
        label={t.examples}
        value=""
        options={[
          ["", t.examples],
          ...examples.map(({ name }) => [name, t.exampleNames[name] ?? name] as const),
        ]}
        onChange={take}
      />
      <div id={messageId} class="reading" aria-live="polite">
        {reading?.mistake ? (
          <Mistake {...reading} />
        ) : (
          <SymbolicFormula formula={reading?.formula ?? null} />
        )}
      </div>
      <small>{t.settingHelp.formula}</small>
    </div>
  );
}
