/** Search settings while they are being edited. Defaults and clashes come from the server. */

import type { Settings } from "../api/types";
import { text } from "../locales";
import { readNumber } from "../locales/numbers";
import { defaultC, settingRules, viewer } from "../state/lab";

const NUMBERS = [
  "c",
  "rollouts",
  "temperature",
  "batch",
  "virtual_loss",
  "alpha",
  "epsilon",
  "first_play",
  "k",
] as const;
export type NumberName = (typeof NUMBERS)[number];

/** Numbers stay as typed until the form is applied. */
export type Draft = Omit<Settings, NumberName | "noise" | "rave"> &
  Record<NumberName, string> & { noise: boolean; rave: boolean };

export class FieldError extends Error {
  constructor(
    readonly field: string,
    message: string,
  ) {
    super(message);
  }
}

function written(value: number | null): string {
  return value === Math.SQRT2 ? "√2" : String(value ?? "");
}

export function toDraft(search: Settings): Draft {
  const { noise, rave } = settingRules.value ?? {};
  const values = { ...search, ...noise, ...search.noise, ...rave, ...search.rave };
  const numbers = Object.fromEntries(NUMBERS.map((name) => [name, written(values[name] ?? null)]));
  return {
    ...search,
    ...(numbers as Record<NumberName, string>),
    noise: search.noise !== null,
    rave: search.rave !== null,
  };
}

export function fromDraft({ alpha, epsilon, k, ...draft }: Draft): Settings {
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
    first_play: draft.first_play.trim() ? read("first_play", draft.first_play) : null,
    rave: draft.rave ? { k: read("k", k) } : null,
    noise: draft.noise ? { alpha: read("alpha", alpha), epsilon: read("epsilon", epsilon) } : null,
  };
}

/** Settings that the form leaves out while another one allows them only a single value. */
const DEPENDENT = ["noise", "rollouts", "formula", "first_play", "rave", "rollout_policy"] as const;

function defaultsFor(selection: Settings["selection"]): Draft | undefined {
  const defaults = settingRules.value?.defaults.find((each) => each.selection === selection);
  return defaults && toDraft({ ...defaults, c: defaultC(viewer.summary, selection) });
}

export function isRuledOut(draft: Draft, name: (typeof DEPENDENT)[number]): boolean {
  return (settingRules.value?.clashes ?? []).some(
    ({ field, when, equals }) => field === name && draft[when as keyof Draft] === equals,
  );
}

export function changedSettings(draft: Draft): string[] {
  const defaults = defaultsFor(draft.selection);
  return (Object.keys(draft) as (keyof Draft)[]).filter((name) => draft[name] !== defaults?.[name]);
}

/** Another formula's defaults replace this one's, but never something that was chosen. */
export function edited(draft: Draft, changes: Partial<Draft>): Draft {
  const next = { ...draft, ...changes };
  const [after, changed] = [defaultsFor(next.selection), changedSettings(draft)];
  const untouched = (Object.keys(draft) as (keyof Draft)[]).filter(
    (name) => !(name in changes || changed.includes(name)),
  );
  const reset = [...untouched, ...DEPENDENT.filter((name) => isRuledOut(next, name))];
  return { ...next, ...Object.fromEntries(reset.map((name) => [name, after?.[name]])) };
}
