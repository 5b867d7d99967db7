/** What the whole page shares. */

import { signal } from "@preact/signals";
import { send } from "../api/client";
import type { GameEntry, Preset, ServerFacts, SettingRules, Settings, Summary } from "../api/types";
import { isGiven } from "../locales/values";
import { onSite } from "../site/status";
import { noteReplaced, replaced } from "./activity";
import { discarding } from "./reads";
import { patiently } from "./status";
import { Viewer } from "./viewer";

export const viewer = new Viewer();
export const games = signal<GameEntry[]>([]);
export const presets = signal<Preset[]>([]);

export const settingRules = signal<SettingRules | null>(null);

export const TABS = ["step", "rounds", "charts", "why", "truth"] as const;
export const tab = signal<(typeof TABS)[number]>("step");
export const VIEWS = ["tree", "shape", "table"] as const;
export const view = signal<(typeof VIEWS)[number]>("tree");
/** The move that the "why not" panel is about. */
export const questioned = signal<number | null>(null);
export const dialog = signal<
  | "settings"
  | "position"
  | "help"
  | "recent"
  | "games"
  | "compare"
  | "follow"
  | "ask"
  | "slides"
  | "link"
  | "embed"
  | "code"
  | "glossary"
  | null
>(null);
export const presenting = signal(false);
export const server = signal<ServerFacts>({ addresses: [], assistant: false, follows_file: false });

export function opener(name: typeof dialog.value): () => void {
  return () => {
    dialog.value = name;
  };
}

export function closeDialog(): void {
  dialog.value = null;
}

export function defaultC({ values }: Summary, selection: Settings["selection"]): number {
  const defaults = settingRules.value?.defaults.find((each) => each.selection === selection);
  return (defaults?.c ?? 0) * values.scale;
}

/** Whether text can say how a position came about. */
export function takesPositions(summary: Summary): boolean {
  return !summary.trace && !summary.values.has_chance && !isGiven(summary) && !summary.costly;
}

/** Whether it is a version of the visitor's own code. mcts/worker/typed.py names those. */
export function isTyped(game: string): boolean {
  return onSite && game.startsWith("typed_");
}

export function hasNetwork(name: string): boolean {
  return games.value.some((game) => game.name === name && game.has_network);
}

/** The settings that the game's network is best searched with, if the server names any. */
export function suitedSearch(name: string): Settings | undefined {
  const preset = games.value.find((game) => game.name === name)?.preset;
  return presets.value.find((each) => each.name === preset)?.search;
}

export function isEditable(summary: Summary): boolean {
  return summary.id !== undefined && !summary.trace && !summary.costly?.is_read_only;
}

/** Whether no move has been played from this position. */
export function isLatest({ ply, line }: Summary): boolean {
  return ply === line.length;
}

export function canSearch(summary: Summary): boolean {
  return isEditable(summary) && !summary.position.is_terminal;
}

/** A search with a budget ends there, though its move can still be played. */
export function canGoOn(summary: Summary): boolean {
  return canSearch(summary) && summary.iterations !== summary.last_iteration;
}

/** A command on the search that is on screen; moves and undo are about the game's end. */
export async function change<Reply>(
  route: string,
  given?: object,
  { target = viewer, signal }: { target?: Viewer; signal?: AbortSignal } = {},
): Promise<Reply> {
  const { id, revision, ply } = target.summary;
  const isOfTheGame = ["undo", "revert"].includes(route);
  const body = isLatest(target.summary) || isOfTheGame ? given : { ...given, ply };
  const command = () => send<Reply>(`${target.base}/${route}`, body, { revision, signal });
  // Undo is about a move once one is made, and must not take back another position's search.
  const last = target === viewer && route !== "revert" && replaced.value.at(-1);
  const isMove = route === "undo" || route === "apply-move";
  if (last && (isMove || (last.id === id && last.ply !== ply))) noteReplaced([]);
  const endsSearch = isOfTheGame || route === "reset";
  return patiently(
    endsSearch ? discarding(target.scene.value?.searchKey ?? 0, command) : command(),
  );
}
