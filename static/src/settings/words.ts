/** A control's words. A rule that has none in the page's language gets the server's English. */

import type { Control, Settings } from "../api/types";
import { text } from "../locales";
import { settingWords } from "../locales/fields";
import { choiceWords } from "../locales/names";
import { short } from "../locales/numbers";
import { controls, type Facts, isShown, selectionNamed } from "./controls";
import { factsOf, toDraft } from "./draft";

export function controlWords({ name, title, description }: Control) {
  const own = settingWords(name, text());
  return { title: own.title ?? title, help: own.help ?? description };
}

export function optionWords(control: Control, option: unknown, facts: Facts) {
  const own = choiceWords(control.name, facts as Settings)[String(option)];
  const declared = control.name === "selection" ? selectionNamed(option) : control;
  return { title: own?.[0] ?? String(option), help: own?.[1] ?? declared?.description };
}

function valueWords(control: Control, facts: Facts): string {
  const value = facts[control.name];
  if (control.kind === "choice") return optionWords(control, value, facts).title;
  if (control.kind === "switch" || value === null) return value ? text().on : text().off;
  return typeof value === "number" ? short(value) : String(value);
}

/** The settings of one search that another does not share, each as its label and its value. */
export function differences(search: Settings, other: Settings): string[] {
  const [facts, others] = [factsOf(toDraft(search)), factsOf(toDraft(other))];
  return controls()
    .filter((each) => isShown(each, facts) && facts[each.name] !== others[each.name])
    .map((each) => `${controlWords(each).title}: ${valueWords(each, facts)}`);
}
