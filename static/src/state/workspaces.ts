/** Creating and opening workspaces, and remembering this browser's recent ones. */

import { signal } from "@preact/signals";
import { ApiError, get, send } from "../api/client";
import type { GameEntry, NewWorkspace, OpenedFile, Settings, Summary } from "../api/types";
import { fieldTitle } from "../locales/fields";
import {
  change,
  defaultC,
  dialog,
  engineSide,
  games,
  hasNetwork,
  isEditable,
  questioned,
  settingRules,
  suitedSearch,
  viewer,
} from "./lab";
import { recall, remember } from "./prefs";
import { notice, patiently } from "./status";
import { perform } from "./tasks";
import type { Moment } from "./viewer";

export interface Recent {
  id: string;
  game: string;
  title: string;
  moves: number;
  iterations: number;
  time: number;
}

const MAX_RECENT = 50;
/** Long enough for a reloaded page's earlier self to let go. */
const CLAIM_MS = 400;

let release = () => {};

export function recentWorkspaces(): Recent[] {
  return recall<Recent[]>("recent", []);
}

export function forgetRecent(id: string): Recent[] {
  const others = recentWorkspaces().filter((entry) => entry.id !== id);
  remember("recent", others);
  return others;
}

export function noteRecent({ id, game, title, line, iterations, trace }: Summary): void {
  if (!id || !(iterations || line.length || trace)) return;
  const entry: Recent = { id, game, title, moves: line.length, iterations, time: Date.now() };
  remember("recent", [entry, ...forgetRecent(id)].slice(0, MAX_RECENT));
}

/** Mark a workspace as this tab's; false if another tab has it. */
function claim(id: string): Promise<boolean> {
  release();
  if (!navigator.locks) return Promise.resolve(true);
  return new Promise((resolve) => {
    const held = new Promise<void>((done) => {
      release = done;
    });
    navigator.locks
      .request(`mcts-lab.${id}`, { signal: AbortSignal.timeout(CLAIM_MS) }, () => {
        resolve(true);
        return held;
      })
      // Where storage is forbidden, as in some frames, so are locks.
      .catch((error) => resolve(!["TimeoutError", "AbortError"].includes(error.name)));
  });
}

export function warnOf(warnings: string[]): void {
  notice.value = { text: (t) => warnings.map(t.fromServer).join("\n"), isWarning: true };
}

export async function adopt(summary: Summary, moment?: Moment): Promise<void> {
  if (summary.id && !(await claim(summary.id))) {
    const copy = await patiently(send<Summary>(`views/${summary.view_id}/fork`));
    notice.value = { text: (t) => t.copiedForTab };
    return adopt(await get<Summary>(`workspaces/${copy.id}`, { ply: summary.ply }), moment);
  }
  // Opening a PGN adds chess to the server's games.
  if (!summary.trace && !games.value.some(({ name }) => name === summary.game))
    games.value = (await get<{ games: GameEntry[] }>("games")).games;
  questioned.value = null;
  const side = engineSide.value;
  if (side === "all" || (side !== "none" && side >= summary.players)) engineSide.value = "none";
  await patiently(viewer.open(summary, moment));
  if (summary.warnings.length) warnOf(summary.warnings);
  else if (notice.value?.isWarning) notice.value = null;
}

/** What makes a workspace's position again. */
export function positionOf({ game, params, setup, moves, outcomes }: Summary) {
  return { game, params, setup, moves, outcomes };
}

export async function create(request: NewWorkspace): Promise<void> {
  await adopt(await patiently(send<Summary>("workspaces", request)));
}

/** Settings that the game refuses go back to their defaults, with a notice. */
async function createLeniently(request: NewWorkspace): Promise<void> {
  try {
    await create(request);
  } catch (error) {
    const field = (error instanceof ApiError && error.field) || "";
    const name = field.replace(/^search\./, "") as keyof Settings;
    const { [name]: refused, ...search } = request.search ?? {};
    if (refused === undefined) throw error;
    // A selection's own setting would bring that selection back.
    const own = settingRules.value?.selections.find((each) => each.name === refused)?.own_setting;
    await createLeniently({ ...request, search: own ? { ...search, [own]: null } : search });
    notice.value = { text: (t) => t.leftOut(fieldTitle(field, t) ?? name) };
  }
}

export function continueAsGiven(): void {
  const query = { ply: viewer.summary.ply, at: viewer.wanted.value };
  void perform(async () => create(await get<NewWorkspace>(`${viewer.base}/continuation`, query)));
}

/** The same game again, or another one, with the search settings in use unless others suit it. */
export async function createNext(game: string): Promise<void> {
  const { params, search, trace, values, widenings, game: current } = viewer.summary;
  const evaluator = hasNetwork(game) ? search.evaluator : "rollout";
  const isOwnC = !trace && search.c !== defaultC(viewer.summary, search.selection);
  // Widening that only this game needs stays behind.
  const needed = game === current ? [] : Object.keys(widenings);
  const dropped = Object.fromEntries(needed.map((name) => [name, null]));
  const carried = trace
    ? {}
    : { ...search, ...dropped, evaluator, c: isOwnC ? search.c : undefined };
  await createLeniently({
    game,
    params: game === current ? params : {},
    search: (game !== current && suitedSearch(game)) || carried,
  });
  // A c is relative to its game's scale, which is known only now.
  const {
    search: now,
    values: { scale },
  } = viewer.summary;
  if (isOwnC && now.c === search.c && scale !== values.scale)
    await searchWith({ ...now, c: Number(((search.c * scale) / values.scale).toPrecision(3)) });
}

/**
 * New settings restart this move's search, and hold for the positions that are yet to be searched.
 * From a read-only view they start a workspace.
 */
export async function searchWith(
  search: Partial<Settings>,
  seed = viewer.summary.seed,
): Promise<void> {
  if (!isEditable(viewer.summary)) return create({ ...positionOf(viewer.summary), search, seed });
  const { warnings: known } = viewer.summary;
  await viewer.open(await change<Summary>("reset", { search, seed, unsearched: true }));
  const fresh = viewer.summary.warnings.filter((each) => !known.includes(each));
  const isLifted = known.some((each) => !viewer.summary.warnings.includes(each));
  if (fresh.length) warnOf(fresh);
  else if (isLifted && notice.value?.isWarning) notice.value = null;
}

/** The file that was opened last, if it holds several games. */
export const collection = signal<{ file: File; titles: string[] } | null>(null);

/** Of several games the first is shown at once, and the others are offered. */
export function openFile(file: File, number?: number): void {
  void perform(async () => {
    const opened = await patiently(send<OpenedFile>("files", file, { query: { number } }));
    await adopt(opened);
    collection.value = opened.titles.length ? { file, titles: opened.titles } : null;
    if (collection.value && !number) dialog.value = "games";
  });
}
