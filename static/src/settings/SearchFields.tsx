/** The form fields for a search's settings, each with a line on what it means. */

import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";
import { text } from "../locales";
import { short } from "../locales/numbers";
import { defaultC, viewer } from "../state/lab";
import { Select } from "../ui/controls";
import { changedSettings, type Draft, edited, isRuledOut, type NumberName } from "./draft";
import { FormulaEditor } from "./FormulaEditor";

/** The settings that are not under More. */
const FEW = ["selection", "formula", "c", "evaluator"];

interface FieldProps {
  label: string;
  help: string;
  invalid?: boolean;
  children: (id: string) => ComponentChildren;
}

export function Field({ label, help, invalid, children }: FieldProps) {
  const id = useId();
  return (
    <div class={invalid ? "field invalid" : "field"}>
      <label for={id}>{label}</label>
      {children(id)}
      <small>{help}</small>
    </div>
  );
}

interface Props {
  draft: Draft;
  invalid?: string;
  onChange: (draft: Draft) => void;
}

export function SearchFields({ draft, invalid, onChange }: Props) {
  const t = text();
  const [isMoreOpen, setMoreOpen] = useState(false);
  const set = (changes: Partial<Draft>) => onChange(edited(draft, changes));
  const { low, high } = viewer.summary.values;
  const aboutC = t.defaultC(
    short(defaultC(viewer.summary, draft.selection), 2),
    short(low),
    short(high),
  );
  const number = (name: NumberName) => (
    <Field
      label={t.setting[name]}
      help={t.settingHelp[name] + (name === "c" ? aboutC : "")}
      invalid={invalid === name}
    >
      {(id) => (
        <input
          id={id}
          inputMode="decimal"
          value={draft[name]}
          onInput={(event) => set({ [name]: event.currentTarget.value })}
        />
      )}
    </Field>
  );
  const toggle = (name: "noise" | "rave" | "transpositions" | "reuse" | "solver" | "bug") => (
    <Field label={t.setting[name]} help={t.settingHelp[name]} invalid={invalid === name}>
      {(id) => (
        <input
          id={id}
          type="checkbox"
          checked={Boolean(draft[name])}
          onChange={({ currentTarget: { checked } }) =>
            set(name === "bug" ? { bug: checked ? "never_flip" : null } : { [name]: checked })
          }
        />
      )}
    </Field>
  );
  const choice = (name: keyof typeof t.choices) => {
    const options: [string, readonly string[]][] = Object.entries(t.choices[name]);
    return (
      <Field
        label={t.setting[name]}
        help={options.find(([value]) => value === draft[name])?.[1][1] ?? ""}
        invalid={invalid === name}
      >
        {(id) => (
          <Select
            id={id}
            label={t.setting[name]}
            value={draft[name] as string}
            options={options.map(([value, [title]]) => [value, title ?? value] as const)}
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
        {draft.selection === "formula" && <FormulaEditor draft={draft} set={set} />}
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
            {!isRuledOut(draft, "noise") && toggle("noise")}
            {draft.noise && number("alpha")}
            {draft.noise && number("epsilon")}
            {!isRuledOut(draft, "first_play") && number("first_play")}
            {!isRuledOut(draft, "rave") && toggle("rave")}
            {draft.rave && number("k")}
            {toggle("transpositions")}
            {number("batch")}
            {draft.batch.trim() !== "1" && number("virtual_loss")}
          </fieldset>
          <fieldset class="expand">
            <legend>{t.phases.expand}</legend>
            {choice("expansion")}
            {toggle("reuse")}
          </fieldset>
          {!isRuledOut(draft, "rollouts") && (
            <fieldset class="simulate">
              <legend>{t.phases.simulate}</legend>
              {number("rollouts")}
              {choice("rollout_policy")}
            </fieldset>
          )}
          <fieldset class="backup">
            <legend>{t.phases.backup}</legend>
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
