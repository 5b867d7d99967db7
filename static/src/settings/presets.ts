/** The named settings, and the user's own beside them, as a menu's options. */

import type { Preset, Settings, Summary } from "../api/types";
import { text } from "../locales";
import { lesson } from "../state/activity";
import { isSame } from "../state/identity";
import { hasNetwork, presets } from "../state/lab";
import type { Option } from "../ui/controls";
import { selectionNamed } from "./controls";
import { whyRefused } from "./draft";
import { ownFormula, ownSettings } from "./own";

const CUSTOM = "custom";

function suited(preset: Settings, { values, widenings }: Summary): Settings {
  return { ...preset, ...widenings, c: preset.c * values.scale };
}

function readsPriors({ selection }: Settings): boolean {
  return Boolean(selectionNamed(selection)?.reads_priors);
}

/** The preset that these settings are, with or without a network. */
export function presetOf(search: Settings, summary: Summary): Preset | undefined {
  const same = (wanted: Settings) =>
    presets.value.find(({ search: own }) => isSame(suited(own, summary), wanted));
  return (
    same(search) ?? (readsPriors(search) ? same({ ...search, evaluator: "rollout" }) : undefined)
  );
}

/** Whether the user made this workspace's settings up, as opposed to a preset or a lesson. */
export function hasOwnSettings(summary: Summary): boolean {
  return !summary.trace && !lesson.value && !presetOf(summary.search, summary);
}

/** Before other settings take their place. */
export function setAside(summary: Summary): void {
  const { game, search } = summary;
  if (presetOf(search, summary) || summary.trace) return;
  ownSettings.value = { ...ownSettings.value, [game]: search };
  if (search.formula !== null) ownFormula.value = search;
}

/** A preset that reads priors takes the game's network, if there is one and nothing rules it out. */
export function presetSettings(name: string, summary: Summary): Settings {
  const preset = presets.value.find((each) => each.name === name)?.search;
  if (!preset) return ownSettings.value[summary.game] ?? summary.search;
  const search = suited(preset, summary);
  const withNetwork: Settings = { ...search, evaluator: "network" };
  return readsPriors(search) && hasNetwork(summary.game) && !whyRefused(withNetwork)
    ? withNetwork
    : search;
}

function whyUnsuited(search: Settings, { game }: Summary): string | undefined {
  const lacksNetwork = search.evaluator === "network" && !hasNetwork(game);
  return whyRefused(search) ?? (lacksNetwork ? text().presetNeedsNetwork : undefined);
}

export function presetOptions(
  search: Settings,
  summary: Summary,
): {
  value: string;
  options: Option<string>[];
} {
  const t = text();
  const [match, own] = [presetOf(search, summary), ownSettings.value[summary.game]];
  const options: Option<string>[] = presets.value.map(({ name, title, search: named }) => [
    name,
    t.presets[name] ?? title,
    whyUnsuited(named, summary),
  ]);
  if (!match) options.push([CUSTOM, t.custom]);
  else if (own) options.push([CUSTOM, t.custom, whyUnsuited(own, summary)]);
  return { value: match?.name ?? CUSTOM, options };
}
