/** Calling the API's fields by the labels of their controls, also in the server's sentences. */

import { keyOf } from "../api/keys";
import type { given } from "./en/given";
import type { page } from "./en/page";
import type { settings } from "./en/settings";
import type { teach } from "./en/teach";

type Words = typeof settings & typeof page & typeof given & typeof teach;

function own<Value>(words: object, name: string): Value | undefined {
  return Object.hasOwn(words, name) ? (words as Record<string, Value>)[name] : undefined;
}

/** Undefined for a setting of a rule that has no words in this language yet. */
export function settingWords(name: string, t: Words): { title?: string; help?: string } {
  return { title: own(t.setting, name), help: own(t.settingHelp, name) };
}

export function paramTitle(name: string, t: Words): string {
  return own(t.params, name) ?? name;
}

/** A list has one control, whichever of its items is at fault. */
export function withoutPlace(field: string): string {
  return field.replace(/^(params\.\w+).*|\[\d+\]$/, "$1");
}

/** Undefined for a field that no control fills, such as one in a file. */
export function fieldTitle(field: string, t: Words): string | undefined {
  const [, within, name = ""] = /^(?:(search|params)\.)?(.*)/s.exec(withoutPlace(field)) ?? [];
  if (within === "search") return settingWords(name, t).title ?? name;
  if (within === "params") return paramTitle(name, t);
  const others = {
    c: t.setting.c,
    first_number: t.firstNumber,
    iterations: t.iterationsToRun,
    notation: t.positionText,
    question: t.yourQuestion,
    result: t.nextResult,
    seed: t.seed,
  };
  return own(others, name);
}

/** The field that a sentence of the server begins with, if it is one that refuses a field. */
export function fieldIn(english: string): string | undefined {
  const { field, reason } = keyOf(english)?.arguments ?? {};
  return typeof field === "string" && reason !== undefined ? field : undefined;
}

/** Puts a label in place of that field. `within` is what the server left out of the field's name. */
export function labelled(sentence: string, english: string, t: Words, within = ""): string {
  const field = fieldIn(english);
  const title = field && fieldTitle(within + field, t);
  return title ? sentence.replace(field, () => t.quoted(title)) : sentence;
}

/** A language whose `fromServer` names controls and their options as the page does. */
export function namingControls<All extends Words>(t: All): All {
  const fromServer = (english: string) => {
    const reworded = own<string>(t.reworded, keyOf(english)?.key ?? "");
    return reworded ?? labelled(t.fromServer(english), english, t);
  };
  return { ...t, fromServer };
}
