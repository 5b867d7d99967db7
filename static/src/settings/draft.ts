/** Search settings while they are being edited. Defaults and refusals come from the server. */

import type { Refusal, Settings } from "../api/types";
import { text } from "../locales";
import { readNumber } from "../locales/numbers";
import { usesPriors } from "../locales/values";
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
  "widening_k",
  "widening_alpha",
  "outcome_widening_k",
  "outcome_widening_alpha",
] as const;
/** Each is null or has numbers of its own. */
const SWITCHES = ["noise", "rave", "widening", "outcome_widening"] as const;
type Switch = (typeof SWITCHES)[number];
export type NumberName = (typeof NUMBERS)[number];

/** Numbers stay as typed until the form is applied. */
export type Draft = Omit<Settings, NumberName | Switch> &
  Record<NumberName, string> &
  Record<Switch, boolean>;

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
  const { noise, rave, widening } = settingRules.value ?? {};
  const [moves, outcomes] = [search.widening ?? widening, search.outcome_widening ?? widening];
  const values = {
    ...{ ...search, ...noise, ...search.noise, ...rave, ...search.rave },
    widening_k: moves?.k,
    widening_alpha: moves?.alpha,
    outcome_widening_k: outcomes?.k,
    outcome_widening_alpha: outcomes?.alpha,
  };
  const numbers = Object.fromEntries(NUMBERS.map((name) => [name, written(values[name] ?? null)]));
  return {
    ...search,
    ...(numbers as Record<NumberName, string>),
    noise: search.noise !== null,
    rave: search.rave !== null,
    widening: search.widening !== null,
    outcome_widening: search.outcome_widening !== null,
  };
}

export function fromDraft(chosen: Draft): Settings {
  const all = permitted(chosen);
  const { alpha, epsilon, k, widening_k, widening_alpha, ...others } = all;
  const { outcome_widening_k, outcome_widening_alpha, ...draft } = others;
  const read = (name: NumberName, typed: string) => {
    const value = /^(√|sqrt)\(?2\)?$/i.test(typed.trim()) ? Math.SQRT2 : readNumber(typed);
    if (value === null) throw new FieldError(name, text().notANumber(text().setting[name], typed));
    return value;
  };
  const limit = (name: "widening" | "outcome_widening") =>
    draft[name]
      ? {
          k: read(`${name}_k`, all[`${name}_k`]),
          alpha: read(`${name}_alpha`, all[`${name}_alpha`]),
        }
      : null;
  return {
    ...draft,
    widening: limit("widening"),
    outcome_widening: limit("outcome_widening"),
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

/** A setting's value as a draft holds it. */
function drafted(name: string, value: unknown): unknown {
  if (SWITCHES.some((each) => each === name)) return value !== null;
  return NUMBERS.some((each) => each === name) ? written(value as number | null) : value;
}

function applies({ when }: Refusal, draft: Draft): boolean {
  const facts: Record<string, unknown> = {
    ...draft,
    ...viewer.summary.traits,
    reads_priors: usesPriors({ search: draft }),
  };
  return Object.entries(when).every(([name, value]) => facts[name] === value);
}

function allows({ field, allowed }: Refusal, value: unknown): boolean {
  return allowed.some((each) => drafted(field, each) === value);
}

/** Why a setting cannot have this value; without a value, why it is limited at all. */
export function whyRuledOut(draft: Draft, name: string, value?: unknown): string | undefined {
  const refusals = (settingRules.value?.refusals ?? []).filter(
    (each) => each.field === name && applies(each, draft) && !allows(each, value),
  );
  // The game's own reason comes first, because no other setting can lift it.
  const isTheGames = ({ when }: Refusal) =>
    Object.keys(when).every((key) => key in viewer.summary.traits);
  const refusal = refusals.find(isTheGames) ?? refusals[0];
  return refusal && text().fromServer(refusal.reason);
}

/** Why the server would refuse these settings, if it would. */
export function whyRefused(search: Settings): string | undefined {
  const draft = toDraft(search);
  return Object.entries(draft)
    .map(([name, value]) => whyRuledOut(draft, name, value))
    .find(Boolean);
}

/**
 * What the form shows and applies: a choice that is ruled out gives way to one that is allowed.
 * The draft itself keeps the choice, so that a half-typed formula does not switch it off for good.
 */
export function permitted(chosen: Draft): Draft {
  const draft = { ...chosen };
  for (const refusal of settingRules.value?.refusals ?? []) {
    const { field, allowed } = refusal;
    if (applies(refusal, draft) && !allows(refusal, draft[field as keyof Draft]))
      Object.assign(draft, { [field]: drafted(field, allowed[0]) });
  }
  return draft;
}

/** A formula that reads priors is expanded as PUCT is, unless the user says otherwise. */
function defaultsFor(draft: Draft): Draft | undefined {
  const of = (name: string) => settingRules.value?.defaults.find((each) => each.selection === name);
  const [own, withPriors] = [
    of(draft.selection),
    usesPriors({ search: draft }) ? of("puct") : null,
  ];
  const c = defaultC(viewer.summary, draft.selection);
  return (
    own &&
    toDraft({ ...own, ...viewer.summary.widenings, c, expansion: (withPriors ?? own).expansion })
  );
}

export function changedSettings(draft: Draft): string[] {
  const defaults = defaultsFor(draft);
  return (Object.keys(draft) as (keyof Draft)[]).filter((name) => draft[name] !== defaults?.[name]);
}

/** Another formula's defaults replace this one's, but never something that was chosen. */
export function edited(draft: Draft, changes: Partial<Draft>): Draft {
  const next = { ...draft, ...changes };
  const [after, changed] = [defaultsFor(next), changedSettings(draft)];
  const untouched = (Object.keys(draft) as (keyof Draft)[]).filter(
    (name) => !(name in changes || changed.includes(name)),
  );
  return { ...next, ...Object.fromEntries(untouched.map((name) => [name, after?.[name]])) };
}
