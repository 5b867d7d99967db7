/** The form fields for a search's settings, each with a line on what it means. */

import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import type { Settings } from "../api/types";
import { text } from "../locales";
import { readNumber } from "../locales/numbers";
import { Select } from "../ui/controls";

const NUMBERS = [
  "c",
  "rollouts",
  "temperature",
  "batch",
  "virtual_loss",
  "alpha",
  "epsilon",
] as const;
type NumberName = (typeof NUMBERS)[number];
const DEFAULT_C = { uct: Math.SQRT2, puct: 1.5 };

/** Numbers stay as typed until the form is applied. */
export type Draft = Omit<Settings, NumberName | "noise"> &
  Record<NumberName, string> & { noise: boolean };

export class FieldError extends Error {
  constructor(
    readonly field: string,
    message: string,
  ) {
    super(message);
  }
}

function written(value: number): string {
  return value === Math.SQRT2 ? "√2" : String(value);
}

export function toDraft(search: Settings): Draft {
  const values = { ...search, alpha: 0.3, epsilon: 0.25, ...search.noise };
  const numbers = Object.fromEntries(NUMBERS.map((name) => [name, written(values[name])]));
  return { ...search, ...(numbers as Record<NumberName, string>), noise: search.noise !== null };
}

export function fromDraft({ alpha, epsilon, ...draft }: Draft): Settings {
  const read = (name: NumberName, typed: string) => {
    const value = /^(√|sqrt)\(?2\)?$/i.test(typed.trim()) ? Math.SQRT2 : readNumber(typed);
    if (value === null) throw new FieldError(name, text().notANumber(text().setting[name], typed));
    return value;
  };
  return {
    ...draft,
    c: read("c", draft.c),
    rollouts: read("rollouts", draft.rollouts),
    temperature: read("temperature", draft.temperature),
    batch: read("batch", draft.batch),
    virtual_loss: read("virtual_loss", draft.virtual_loss),
    noise: draft.noise ? { alpha: read("alpha", alpha), epsilon: read("epsilon", epsilon) } : null,
  };
}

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
  const set = (changes: Partial<Draft>) => onChange({ ...draft, ...changes });
  const number = (name: NumberName) => (
    <Field label={t.setting[name]} help={t.settingHelp[name]} invalid={invalid === name}>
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
  const toggle = (name: "noise" | "reuse" | "solver" | "bug") => (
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
  const choice = (
    name: keyof typeof t.choices,
    follow: (value: string) => Partial<Draft> = () => ({}),
  ) => {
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
            onChange={(value) => set({ [name]: value, ...follow(value) })}
          />
        )}
      </Field>
    );
  };
  /** The other formula's defaults replace this one's, but never something that was typed. */
  const followSelection = (value: string): Partial<Draft> => {
    const selection = value as Settings["selection"];
    return {
      c: draft.c === written(DEFAULT_C[draft.selection]) ? written(DEFAULT_C[selection]) : draft.c,
      expansion: selection === "puct" && draft.expansion === "one" ? "all" : draft.expansion,
      noise: selection === "puct" && draft.noise,
    };
  };
  return (
    <>
      <fieldset class="select">
        <legend>{t.phases.select}</legend>
        {choice("selection", followSelection)}
        {number("c")}
        {draft.selection === "puct" && toggle("noise")}
        {draft.noise && number("alpha")}
        {draft.noise && number("epsilon")}
        {number("batch")}
        {draft.batch.trim() !== "1" && number("virtual_loss")}
      </fieldset>
      <fieldset class="expand">
        <legend>{t.phases.expand}</legend>
        {choice("expansion")}
        {toggle("reuse")}
      </fieldset>
      <fieldset class="simulate">
        <legend>{t.phases.simulate}</legend>
        {choice("evaluator", () => ({ rollouts: "1" }))}
        {draft.evaluator === "rollout" && number("rollouts")}
      </fieldset>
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
    </>
  );
}
