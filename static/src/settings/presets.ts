/** The named settings, as a menu's options. */

import type { Settings, Summary } from "../api/types";
import { text } from "../locales";
import { isPlain } from "../locales/values";
import { hasNetwork, presets } from "../state/lab";

const CUSTOM = "custom";

/** The PUCT presets use the game's network where it has one. */
export function presetSettings(name: string, { game, values, search: current }: Summary): Settings {
  const preset = presets.value.find((each) => each.name === name)?.search;
  const search = preset ? { ...preset, c: preset.c * values.scale } : current;
  return search.selection === "puct" && !search.rave && hasNetwork(game)
    ? { ...search, evaluator: "network" }
    : search;
}

export function presetOptions(
  search: Settings,
  summary: Summary,
): {
  value: string;
  options: (readonly [string, string])[];
} {
  const t = text();
  const { scale } = summary.values;
  const plain = JSON.stringify(
    search.selection === "puct" ? { ...search, evaluator: "rollout" } : search,
  );
  const match = presets.value.find(
    ({ search: own }) => JSON.stringify({ ...own, c: own.c * scale }) === plain,
  );
  const options = presets.value
    .filter((each) => isPlain(summary) || !each.search.rave)
    .map(({ name, title }) => [name, t.presets[name] ?? title] as const);
  return {
    value: match?.name ?? CUSTOM,
    options: match ? options : [...options, [CUSTOM, t.custom]],
  };
}
