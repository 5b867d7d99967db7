/** Search settings while they are being edited. Defaults and refusals come from the server. */

import type { Control, Refusal, Settings } from "../api/types";
import { text } from "../locales";
import { readNumber } from "../locales/numbers";
import { defaultC, settingRules, viewer } from "../state/lab";
import { NotANumber } from "../ui/marking";
import { allHold, controls, type Facts, isNeeded, selectionNamed } from "./controls";
import { ownFormula } from "./own";

/** By the controls' names. A switch is true or false, and a number stays as it was typed. */
export type Draft = Record<string, unknown>;

/** A setting's value as a draft holds it. */
function drafted({ kind, options }: Control, value: unknown): unknown {
  if (kind === "switch") return value !== options[0];
  if (kind !== "number") return value;
  return value === Math.SQRT2 ? "√2" : String(value ?? "");
}

/** The reverse of `drafted`. A number that cannot be read is NaN. */
function meant(control: Control, held: unknown): unknown {
  if (control.kind === "switch") return control.options[held ? 1 : 0];
  if (control.kind !== "number") return held;
  const typed = String(held).trim();
  if (typed === "" && control.default === null) return null;
  return readNumber(typed, control.is_whole) ?? Number.NaN;
}

/** The parts of a setting that is off have their defaults, ready for when it is switched on. */
export function toDraft(search: Settings): Draft {
  const valueIn = (control: Control) => {
    const [name = "", part] = control.name.split(".");
    const value = (search as Facts)[name];
    if (part === undefined) return value;
    return value ? (value as Facts)[part] : control.default;
  };
  return Object.fromEntries(controls().map((each) => [each.name, drafted(each, valueIn(each))]));
}

/** The settings are in the server's order, so that equal ones have equal JSON. */
export function fromDraft(chosen: Draft): Settings {
  const draft = permitted(chosen);
  const search: Facts = { ...settingRules.value?.defaults[0] };
  for (const control of controls()) {
    const [name = "", part] = control.name.split(".");
    if (part !== undefined && !search[name]) continue;
    const value = meant(control, draft[control.name]);
    if (Number.isNaN(value))
      throw new NotANumber(`search.${control.name}`, String(draft[control.name]), control.is_whole);
    search[name] = part === undefined ? value : { ...(search[name] as Facts), [part]: value };
  }
  return search as Settings;
}

/** A typed formula reads priors if it has a P. */
function formulaHasP({ selection, formula }: Draft): boolean {
  return selection === "formula" && /\bP\b/.test(String(formula));
}

export function factsOf(draft: Draft): Facts {
  return {
    ...Object.fromEntries(controls().map((each) => [each.name, meant(each, draft[each.name])])),
    ...viewer.summary.traits,
    reads_priors: Boolean(selectionNamed(draft.selection)?.reads_priors) || formulaHasP(draft),
  };
}

function isTheGames({ when }: Refusal): boolean {
  return Object.keys(when).every((name) => name in viewer.summary.traits);
}

/**
 * Those that no setting can lift come first. They are the game's own, and those that follow from
 * a setting which the game fixes. These take the game's reason, since theirs would advise a change.
 */
function refusalsInForce(facts: Facts): Refusal[] {
  const all = (settingRules.value?.refusals ?? []).filter(({ when }) => allHold(when, facts));
  const own = all.filter(isTheGames);
  const fixing = (name: string) =>
    own.find(({ field, allowed }) => field === name && allowed.length === 1);
  const following = all.flatMap((each) => {
    const [cause, ...others] = Object.keys(each.when).map(fixing);
    return cause && others.every(Boolean) ? [{ ...each, reason: cause.reason }] : [];
  });
  return [...own, ...following, ...all.filter((each) => !isTheGames(each))];
}

function brokenRefusal(draft: Draft, except: string[] = []): Refusal | undefined {
  const facts = factsOf(draft);
  return refusalsInForce(facts).find(
    ({ field, allowed }) => !allowed.includes(facts[field]) && !except.includes(field),
  );
}

/** Why a setting cannot have this value; without a value, why it is limited at all. */
export function whyRuledOut(facts: Facts, name: string, value?: unknown): string | undefined {
  const refusal = refusalsInForce(facts).find(
    ({ field, allowed }) => field === name && !allowed.includes(value),
  );
  return refusal && text().fromServer(refusal.reason);
}

/** Why the server would refuse these settings, if it would. */
export function whyRefused(search: Settings): string | undefined {
  const refusal = brokenRefusal(toDraft(search));
  return refusal && text().fromServer(refusal.reason);
}

/**
 * What the form shows and applies: a choice that is ruled out gives way to one that is allowed.
 * The draft itself keeps the choice, so that a half-typed formula does not switch it off for good.
 */
export function permitted(chosen: Draft): Draft {
  const draft = { ...chosen };
  for (const { name, kind } of controls())
    if (kind === "switch" && isNeeded(name, draft.selection)) draft[name] = true;
  // A setting gives way only once, so refusals that contradict each other cannot make this endless.
  const settled: string[] = [];
  for (let broken = brokenRefusal(draft); broken; broken = brokenRefusal(draft, settled)) {
    const { field, allowed } = broken;
    const control = controls().find(({ name }) => name === field);
    if (control) draft[field] = drafted(control, allowed[0]);
    settled.push(field);
  }
  return draft;
}

/** A formula that reads priors adds all children at once, unless the user says otherwise. */
function defaultsFor(draft: Draft): Draft | undefined {
  const own = settingRules.value?.defaults.find(({ selection }) => selection === draft.selection);
  if (!own) return undefined;
  const c = defaultC(viewer.summary, own.selection);
  const expansion = formulaHasP(draft) ? "all" : own.expansion;
  return toDraft({ ...own, ...viewer.summary.widenings, c, expansion });
}

export function changedSettings(draft: Draft): string[] {
  const defaults = defaultsFor(draft);
  return Object.keys(draft).filter((name) => draft[name] !== defaults?.[name]);
}

/**
 * A draft with what the user has picked in the form. Another selection's defaults replace this
 * one's, but never something that was chosen. A formula that was typed earlier comes back whole.
 */
export function edited(draft: Draft, picks: Draft): Draft {
  const returnsToFormula = picks.selection === "formula" && draft.selection !== "formula";
  const earlier = returnsToFormula && ownFormula.value && formulaPart(ownFormula.value);
  const chosen = { ...earlier, ...picks };
  const next = { ...draft, ...chosen };
  const [after, changed] = [defaultsFor(next), changedSettings(draft)];
  const untouched = Object.keys(draft).filter(
    (name) => !(name in chosen || changed.includes(name)),
  );
  return { ...next, ...Object.fromEntries(untouched.map((name) => [name, after?.[name]])) };
}

/** A formula, with the settings that go with it. */
export function formulaPart(search: Settings): Draft {
  const { formula, c, expansion, first_play } = toDraft(search);
  return { formula, c, expansion, first_play };
}
