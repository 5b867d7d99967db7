/** The named settings, as a menu's options. */

import type { Settings, Summary } from "../api/types";
import { text } from "../locales";
import { hasNetwork, presets } from "../state/lab";
import type { Option } from "../ui/controls";
import { whyRefused } from "./draft";

const CUSTOM = "custom";

/** The PUCT presets use the game's network where it has one and their other settings allow it. */
export function presetSettings(name: string, { game, values, search: current }: Summary): Settings {
  const preset = presets.value.find((each) => each.name === name)?.search;
  const search = preset ? { ...preset, c: preset.c * values.scale } : current;
  const withNetwork: Settings = { ...search, evaluator: "network" };
  return search.selection === "puct" && hasNetwork(game) && !whyRefused(withNetwork)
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
  const { scale } = summary.values;
  const same = (wanted: Settings) =>
    presets.value.find(
      ({ search: own }) => JSON.stringify({ ...own, c: own.c * scale }) === JSON.stringify(wanted),
    );
  const match =
    same(search) ??
    (search.selection === "puct" ? same({ ...search, evaluator: "rollout" }) : null);
  const options = presets.value.map(
    ({ name, title, search: own }) => [name, t.presets[name] ?? title, whyRefused(own)] as const,
  );
  return {
    value: match?.name ?? CUSTOM,
    options: match ? options : [...options, [CUSTOM, t.custom]],
  };
}
