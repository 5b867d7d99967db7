/** The form fields for a search's settings, each with a line on what it means. */

import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";
import { text } from "../locales";
import { choiceWords } from "../locales/names";
import { short } from "../locales/numbers";
import { defaultC, viewer } from "../state/lab";
import { Select } from "../ui/controls";
import {
  changedSettings,
  type Draft,
  edited,
  type NumberName,
  permitted,
  whyRuledOut,
} from "./draft";
import { FormulaEditor } from "./FormulaEditor";

/** The settings that are not under More. */
const FEW = ["selection", "formula", "c", "evaluator"];

interface FieldProps {
  label: string;
  help?: string;
  /** Why the field, or one of its options, cannot be chosen. */
  refusals?: string[];
  invalid?: boolean;
  children: (id: string) => ComponentChildren;
}

export function Field({ label, help, refusals, invalid, children }: FieldProps) {
  const id = useId();
  return (
    <div class={invalid ? "field invalid" : "field"}>
      <label for={id}>{label}</label>
      {children(id)}
      {help && <small>{help}</small>}
      {refusals?.map((refusal) => (
        <small key={refusal} class="ruled-out">
          {refusal}
        </small>
      ))}
    </div>
  );
}

interface Props {
  draft: Draft;
  invalid?: string;
  onChange: (draft: Draft) => void;
}

export function SearchFields({ draft: chosen, invalid, onChange }: Props) {
  const t = text();
  const draft = permitted(chosen);
  const [isMoreOpen, setMoreOpen] = useState(false);
  // Only the API switches transpositions on. A search that has them must be able to drop them.
  const [hadTranspositions] = useState(chosen.transpositions);
  const set = (changes: Partial<Draft>) => onChange(edited(chosen, changes));
  const { low, high, is_estimated } = viewer.summary.values;
  const aboutC = (is_estimated ? t.estimatedC : t.defaultC)(
    short(defaultC(viewer.summary, draft.selection), 2),
    short(low),
    short(high),
  );
  const isFixed = (name: string) => whyRuledOut(draft, name) !== undefined;
  const about = (name: keyof typeof t.settingHelp, more = "") => {
    const reason = whyRuledOut(draft, name);
    return reason ? { refusals: [t.ruledOut(reason)] } : { help: t.settingHelp[name] + more };
  };
  const number = (name: NumberName) => (
    <Field
      label={t.setting[name]}
      {...about(name, name === "c" ? aboutC : "")}
      invalid={invalid === name}
    >
      {(id) => (
        <input
          id={id}
          inputMode="decimal"
          disabled={isFixed(name)}
          value={draft[name]}
          onInput={(event) => set({ [name]: event.currentTarget.value })}
        />
      )}
    </Field>
  );
  const toggle = (
    name: "noise" | "rave" | "widening" | "graph" | "transpositions" | "reuse" | "solver" | "bug",
  ) => (
    <Field label={t.setting[name]} {...about(name)} invalid={invalid === name}>
      {(id) => (
        <input
          id={id}
          type="checkbox"
          disabled={isFixed(name)}
          checked={Boolean(draft[name])}
          onChange={({ currentTarget: { checked } }) =>
            set(name === "bug" ? { bug: checked ? "never_flip" : null } : { [name]: checked })
          }
        />
      )}
    </Field>
  );
  const choice = (name: keyof typeof t.choices) => {
    const words = choiceWords(name, draft);
    const options = Object.entries(words).map(
      ([value, [title = value]]) => [value, title, whyRuledOut(draft, name, value)] as const,
    );
    return (
      <Field
        label={t.setting[name]}
        help={words[draft[name]]?.[1] ?? ""}
        refusals={options.flatMap(([, title, reason]) =>
          reason ? t.optionRuledOut(title, reason) : [],
        )}
        invalid={invalid === name}
      >
        {(id) => (
          <Select
            id={id}
            label={t.setting[name]}
            value={draft[name] as string}
            options={options}
            onChange={(value) => set({ [name]: value })}
          />
        )}
      </Field>
    );
  };
  const changed = changedSettings(draft).filter((name) => !FEW.includes(name)).length;
  return (
    <>
      <fieldset>
        <legend>{t.search}</legend>
        {choice("selection")}
        {!isFixed("formula") && <FormulaEditor draft={draft} set={set} />}
        {number("c")}
        {choice("evaluator")}
      </fieldset>
      <details
        class="more"
        open={isMoreOpen || (invalid !== undefined && invalid in draft && !FEW.includes(invalid))}
        onToggle={(event) => setMoreOpen(event.currentTarget.open)}
      >
        <summary>{changed ? t.moreChanged(changed) : t.more}</summary>
        <div>
          <fieldset class="select">
            <legend>{t.phases.select}</legend>
            {toggle("noise")}
            {draft.noise && number("alpha")}
            {draft.noise && number("epsilon")}
            {number("first_play")}
            {toggle("rave")}
            {draft.rave && number("k")}
            {number("batch")}
            {draft.batch.trim() !== "1" && number("virtual_loss")}
          </fieldset>
          <fieldset class="expand">
            <legend>{t.phases.expand}</legend>
            {choice("expansion")}
            {!viewer.summary.traits.samples_moves && toggle("widening")}
            {draft.widening && [number("widening_k"), number("widening_alpha")]}
            {draft.outcome_widening && [
              number("outcome_widening_k"),
              number("outcome_widening_alpha"),
            ]}
            {toggle("reuse")}
          </fieldset>
          <fieldset class="simulate">
            <legend>{t.phases.simulate}</legend>
            {number("rollouts")}
            {choice("rollout_policy")}
          </fieldset>
          <fieldset class="backup">
            <legend>{t.phases.backup}</legend>
            {(hadTranspositions || draft.transpositions) && toggle("transpositions")}
            {toggle("graph")}
            {choice("backup")}
            {choice("value_range")}
            {toggle("solver")}
            <div class="bug">{toggle("bug")}</div>
          </fieldset>
          <fieldset>
            <legend>{t.setting.final_move}</legend>
            {choice("final_move")}
            {draft.final_move === "sample" && number("temperature")}
          </fieldset>
        </div>
      </details>
    </>
  );
}
