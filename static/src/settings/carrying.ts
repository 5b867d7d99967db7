/** Taking the settings in use along to another game. The page says what came along, and what not. */

import { signal } from "@preact/signals";
import { ApiError, send } from "../api/client";
import type { NewWorkspace, OpenedFile, Params, Preview, Settings, Summary } from "../api/types";
import { fieldTitle } from "../locales/fields";
import { significant } from "../locales/numbers";
import { engineSide, lesson } from "../state/activity";
import { engineTurns } from "../state/engine";
import { isSame } from "../state/identity";
import { defaultC, dialog, hasNetwork, settingRules, suitedSearch, viewer } from "../state/lab";
import { searchWith, withThisReplaced } from "../state/replacing";
import { addNotice, addWarning, patiently } from "../state/status";
import { perform } from "../state/tasks";
import { adopt, summaryAt } from "../state/workspaces";
import { selectionNamed } from "./controls";
import { ownParams } from "./own";
import { hasOwnSettings, presetOf, setAside } from "./presets";
import { differences } from "./words";

type Search = Partial<Settings>;

/** A new workspace, and the fields of the settings that it could not take. */
interface Started {
  summary: Summary;
  leftOut: string[];
}

/** A setting that is refused goes back to its default, unless the user `insists` on it. */
async function leniently(
  start: (search: Search) => Promise<Summary>,
  search: Search,
  insists: string[] = [],
): Promise<Started> {
  try {
    return { summary: await patiently(start(search)), leftOut: [] };
  } catch (error) {
    const field = (error instanceof ApiError && error.field) || "";
    const name = field.replace(/^search\./, "") as keyof Settings;
    const { [name]: refused, ...rest } = search;
    if (!field.startsWith("search.") || refused === undefined || insists.includes(name))
      throw error;
    // A selection's own setting would bring that selection back.
    const own = name === "selection" && selectionNamed(refused)?.own_setting;
    const started = await leniently(start, own ? { ...rest, [own]: null } : rest, insists);
    return { ...started, leftOut: [field, ...started.leftOut] };
  }
}

function creating(request: NewWorkspace): (search: Search) => Promise<Summary> {
  return (search) => send<Summary>("workspaces", { ...request, search });
}

function resetting({ id }: Summary): (search: Search) => Promise<Summary> {
  return (search) => send<Summary>(`workspaces/${id}/reset`, { search, unsearched: true });
}

/** Without those that only the old game needs, or that are its defaults: the new one has its own. */
function portable(search: Settings, old: Summary, chosen: string[] = []): Search {
  const usual: Record<string, unknown> = { ...old.widenings, c: defaultC(old, search.selection) };
  const isOwn = ([name, value]: [string, unknown]) =>
    chosen.includes(name) || !isSame(value, usual[name]);
  return Object.fromEntries(Object.entries(search).filter(isOwn));
}

function usualSearch(summary: Summary): Search {
  return suitedSearch(summary.game) ?? { selection: settingRules.value?.defaults[0]?.selection };
}

function tellOfLeftOut(fields: string[]): void {
  if (fields.length)
    addWarning((t) => t.leftOut(fields.map((field) => fieldTitle(field, t) ?? field)));
}

/** The user's own settings come along as they were typed, so they may not suit the new game. */
function tellOfKept(): void {
  const { summary } = viewer;
  if (presetOf(summary.search, summary)) return;
  const [plain = summary.search] = settingRules.value?.defaults ?? [];
  const c = defaultC(summary, summary.search.selection);
  const usual = { ...plain, ...summary.widenings, c };
  const hasOtherScale = summary.search.c !== c && summary.values.scale !== 1;
  const take = () =>
    void perform(() => {
      setAside(viewer.summary);
      return searchWith(usualSearch(summary));
    });
  addNotice({
    text: (t) =>
      t.settingsKept(differences(summary.search, usual)) +
      (hasOtherScale ? t.usualC(significant(c, 3)) : ""),
    offer: { label: (t) => t.useUsualSettings, take },
  });
}

/** `start` makes a workspace of `game` with the settings that it is given. */
async function carryOver(
  old: Summary,
  game: string,
  start: (search: Search) => Promise<Summary>,
): Promise<Started> {
  const [preset, suited] = [presetOf(old.search, old), suitedSearch(game)];
  const isUsual = isSame(old.search, suitedSearch(old.game));
  const staysBehind =
    old.trace || lesson.value || (game !== old.game && preset && (suited || isUsual));
  if (staysBehind) return leniently(start, suited ?? {});
  const evaluator = hasNetwork(game) ? old.search.evaluator : "rollout";
  // Widening that the old game cannot do without was chosen for that game.
  const needed = game === old.game ? [] : Object.keys(old.widenings);
  const own = portable({ ...old.search, evaluator, bug: null }, old);
  const search: Search = Object.fromEntries(
    Object.entries(own).filter(([name]) => !needed.includes(name)),
  );
  const { summary, leftOut } = await leniently(start, search);
  leftOut.push(...needed.filter((name) => name in own).map((name) => `search.${name}`));
  if (!preset && evaluator !== old.search.evaluator) leftOut.push("search.evaluator");
  if (old.search.bug) leftOut.push("search.bug");
  // A preset's c is in proportion to the game's scale, which is known only now.
  const c = preset && search.c !== undefined ? preset.search.c * summary.values.scale : undefined;
  const hasItsSelection = summary.search.selection === old.search.selection;
  if (c === undefined || (hasItsSelection && c === summary.search.c)) return { summary, leftOut };
  const scaled = { ...summary.search, c: hasItsSelection ? c : undefined };
  return { summary: await resetting(summary)(scaled), leftOut };
}

/** Start the same game again, or another one. */
export function newGame(wanted?: string): Promise<unknown> {
  return perform(async (alive) => {
    const old = viewer.summary;
    const game = wanted ?? old.game;
    const params = game === old.game ? old.params : (ownParams.value[game] ?? {});
    const { summary, leftOut } = await carryOver(old, game, creating({ game, params }));
    const isOwn = hasOwnSettings(old);
    if (isOwn) setAside(old);
    await adopt(summary, { engineSide: engineSide.value === "all" ? "none" : engineSide.value });
    tellOfLeftOut(leftOut);
    if (isOwn) tellOfKept();
    await engineTurns(alive);
  });
}

/** Whether the moves of a game would mean the same under other parameters. */
async function hasSameBoard(old: Summary, params: Params): Promise<boolean> {
  const [before, after] = await Promise.all(
    [old.params, params].map(async (each) => {
      const request = { game: old.game, params: each, setup: old.setup };
      const { reading } = await send<Preview>("positions", request);
      return reading && [reading.layout, reading.position.board, reading.position.labels];
    }),
  );
  return before !== null && isSame(before, after);
}

/**
 * Other parameters need a new workspace. It keeps the moves played where it can, and Undo returns
 * to the old one. Of the settings, those that are `chosen` are taken exactly as they are.
 */
export async function changeParams(
  { params, search, seed }: { params: Params; search: Settings; seed: number },
  chosen: string[],
): Promise<void> {
  const old = viewer.summary;
  const { game, setup, line, ply, values, given } = old;
  // An exercise names its c, so what the form shows is what is run.
  const settings = portable(search, old, given ? [...chosen, "c"] : chosen);
  const start = (position = {}) =>
    leniently(creating({ game, params, seed, ...position }), settings, chosen);
  const hasGame = line.length > 0 || setup !== null;
  const canKeep = hasGame && !values.has_chance && !given && (await hasSameBoard(old, params));
  const kept = canKeep
    ? await start({ setup, moves: line.map(({ action }) => action) }).catch((error) => {
        if (error instanceof ApiError && ["moves", "setup"].includes(error.field ?? ""))
          return null;
        throw error;
      })
    : null;
  const { summary, leftOut } = kept ?? (await start());
  const here = ply < summary.ply ? await summaryAt({ id: summary.id ?? "", ply }) : summary;
  ownParams.value = { ...ownParams.value, [game]: params };
  await adopt(here, { replaced: withThisReplaced(), engineSide: engineSide.value });
  tellOfLeftOut(leftOut);
  if (hasGame && !kept) addNotice({ text: (t) => t.gameStartsAgain });
  if (summary.search.c !== search.c)
    addNotice({ text: (t) => t.cFollows(significant(summary.search.c, 3)) });
}

/** The file that was opened last, if it holds several games. */
export const collection = signal<{ file: File; titles: string[] } | null>(null);

/** Of several games the first is shown at once, and the others are offered. */
export function openFile(file: File, number?: number): void {
  void perform(async () => {
    const opened = await patiently(send<OpenedFile>("files", file, { query: { number } }));
    const old = viewer.isOpen ? viewer.summary : null;
    if (old && !opened.has_settings && hasOwnSettings(old)) {
      const { summary, leftOut } = await carryOver(old, opened.game, resetting(opened));
      await adopt(summary);
      tellOfLeftOut(leftOut);
      tellOfKept();
    } else {
      await adopt(opened);
    }
    collection.value = opened.titles.length ? { file, titles: opened.titles } : null;
    if (collection.value && !number) dialog.value = "games";
  });
}
