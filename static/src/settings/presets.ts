/** The named settings, as a menu's options. */

import type { Settings, Summary } from "../api/types";
import { text } from "../locales";
import { hasNetwork, presets } from "../state/lab";
import type { Option } from "../ui/controls";
import { selectionNamed } from "./controls";
import { whyRefused } from "./draft";

const CUSTOM = "custom";

function suited(preset: Settings, { values, widenings }: Summary): Settings {
  return { ...preset, ...widenings, c: preset.c * values.scale };
}

function readsPriors({ selection }: Settings): boolean {
  return Boolean(selectionNamed(selection)?.reads_priors);
}

/** A preset that reads priors takes the game's network, if there is one and nothing rules it out. */
export function presetSettings(name: string, summary: Summary): Settings {
  const preset = presets.value.find((each) => each.name === name)?.search;
  const search = preset ? suited(preset, summary) : summary.search;
  const withNetwork: Settings = { ...search, evaluator: "network" };
  return readsPriors(search) && hasNetwork(summary.game) && !whyRefused(withNetwork)
    ? withNetwork
    : search;
}

export function presetOptions(
  search: Settings,
  summary: Summary,
): {
  value: string;
  options: Option<string>[];
} {
  const t = text();
  const same = (wanted: Settings) =>
    presets.value.find(
      ({ search: own }) => JSON.stringify(suited(own, summary)) === JSON.stringify(wanted),
    );
  const match =
    same(search) ?? (readsPriors(search) ? same({ ...search, evaluator: "rollout" }) : null);
  const options = presets.value.map(
    ({ name, title, search: own }) => [name, t.presets[name] ?? title, whyRefused(own)] as const,
  );
  return {
    value: match?.name ?? CUSTOM,
    options: match ? options : [...options, [CUSTOM, t.custom]],
  };
}
