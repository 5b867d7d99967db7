/** What the server declares of the search's settings: their controls, and the selections. */

import type { Control, Selection } from "../api/types";
import { settingRules, viewer } from "../state/lab";

/** Values by name: of settings, of the game's traits, and of `reads_priors`. */
export type Facts = Record<string, unknown>;

export function controls(): Control[] {
  return settingRules.value?.controls ?? [];
}

export function selectionNamed(name: unknown): Selection | undefined {
  return settingRules.value?.selections.find((each) => each.name === name);
}

function holds(fact: unknown, wanted: unknown): boolean {
  return wanted === true ? (fact ?? false) !== false : fact === wanted;
}

export function allHold(when: Facts, facts: Facts): boolean {
  return Object.entries(when).every(([name, wanted]) => holds(facts[name], wanted));
}

/** Whether the game or the selection cannot do without a setting that is otherwise null. */
export function isNeeded(name: string, selection: unknown): boolean {
  return name in viewer.summary.widenings || selectionNamed(selection)?.own_setting === name;
}

/** Whether a control bears on a search with these facts. A setting that is needed has no switch. */
export function isShown({ name, kind, shown_when, hidden_when }: Control, facts: Facts): boolean {
  const owner = settingRules.value?.selections.find(({ own_setting }) => own_setting === name);
  if (owner && owner.name !== facts.selection) return false;
  if (selectionNamed(facts.selection)?.ignores.includes(name)) return false;
  if (kind === "switch" && isNeeded(name, facts.selection)) return false;
  const isHidden = Object.entries(hidden_when).some(([other, value]) => holds(facts[other], value));
  return allHold(shown_when, facts) && !isHidden;
}
