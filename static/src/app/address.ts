/**
 * Opening what the address bar says. Everything is in the fragment, which browsers send to no
 * server, so a workspace's id stays out of logs and referrers.
 */

import { effect } from "@preact/signals";
import { ApiError, get } from "../api/client";
import type {
  GameEntry,
  LessonEntry,
  Preset,
  ServerFacts,
  SettingRules,
  Summary,
} from "../api/types";
import { pair } from "../classroom/compare";
import { follow, rejoin } from "../classroom/follow";
import { askForCode, lacksCode } from "../code/versions";
import { desk, deskIn } from "../exercises/desk";
import { isAbout, lessons, pageOf, showPage } from "../lessons/lesson";
import { asksForEmbed, LINK_KEYS, readLink, requireReadable } from "../links/link";
import { type Made, opened, openLink } from "../links/opening";
import { clip } from "../locales/fitting";
import { activity, catchUpWith, type LessonPage, leave, owner } from "../state/activity";
import { BadAddress } from "../state/BadAddress";
import {
  closeDialog,
  games,
  presets,
  server,
  settingRules,
  suitedSearch,
  viewer,
} from "../state/lab";
import { addWarning, explain, type Notice, notice, outdated, patiently } from "../state/status";
import { perform, stop } from "../state/tasks";
import type { Moment } from "../state/viewer";
import { adopt, create, summaryIn } from "../state/workspaces";
import { type Field, readFields } from "../ui/fragment";
import { isEmbedded } from "../ui/screen";
import { type Entry, isAddressAsTyped, isOpening, keepAddress, leaveAddress } from "./history";
import { activityIn, count, momentIn, PLACE_KEYS, PLACES, takeChoices } from "./place";

/** Asking again would not help with these, so the page starts a new workspace. */
const UNOPENABLE = ["not_found", "rules_changed", "unknown_game", "damaged", "game_failed"];
const LISTED_LETTERS = 100;

let visits = 0;

function isGone(error: unknown): boolean {
  return error instanceof ApiError && error.code === "not_found";
}

/** The workspace stays as the student left it, and only the lesson's words come back. */
async function openWorkspace(
  base: string,
  fields: URLSearchParams,
  page: LessonPage | null,
  { replaced = [] }: Entry,
): Promise<void> {
  const summary = await summaryIn(base, count(fields.get("move")));
  await adopt(summary, {
    ...activityIn(fields),
    moment: momentIn(fields, summary.iterations),
    lesson: page && isAbout(page, summary) ? page : null,
    replaced,
  });
}

function startAfresh(): Promise<void> {
  const game = games.value[0]?.name ?? "";
  return create({ game, search: suitedSearch(game) });
}

/** An address that names a workspace, a room or a lesson, or nothing. */
async function openPlace(fields: URLSearchParams, entry: Entry): Promise<void> {
  const [id, view, room, second] = ["w", "v", "follow", "twin"].map((name) =>
    encodeURIComponent(fields.get(name) ?? ""),
  );
  // The link that this workspace was made for, if any.
  const made = entry.id === id ? (entry as Made) : null;
  opened.value = made && { made, halt: null, done: 0, total: 0 };
  const name = fields.get("lesson");
  let page: LessonPage | null = null;
  try {
    if (name) page = await pageOf(name, (count(fields.get("step")) || 1) - 1);
    if (room) await follow(room);
    else if (id) await openWorkspace(`workspaces/${id}`, fields, page, entry);
    else if (page) await showPage(page);
    else if (view) await openWorkspace(`views/${view}`, fields, null, {});
    else await startAfresh();
    if (second) await pair(await get<Summary>(`workspaces/${second}`));
  } catch (error) {
    if (!(error instanceof ApiError && UNOPENABLE.includes(error.code))) throw error;
    if (lacksCode(error) && !isEmbedded.value) {
      await startAfresh();
      return askForCode(id ?? null);
    }
    // Without storage, the static site keeps no workspace over a reload.
    if (isGone(error) && page) return showPage(page);
    if (isGone(error) && made) {
      history.replaceState(null, "", made.hash);
      await openAddress(made.hash, {}, false);
      return addWarning((t) => t.linkReopened);
    }
    const isReplaced = isGone(error) && !isEmbedded.value;
    await showFailure((t) => (isReplaced ? t.workspaceGone : explain(error, t)));
  }
}

/** The page goes on with a new workspace. An embed of some other search would only mislead. */
async function showFailure(text: Notice["text"], needsWorkspace = true): Promise<void> {
  if (needsWorkspace && !isEmbedded.value) await startAfresh();
  notice.value = { text, isError: true };
}

/** Resolves to whether the address should stay as it is, until the visitor does something. */
async function openAddress(hash: string, entry: Entry, isAsked: boolean): Promise<boolean> {
  const fields = readFields(hash);
  const has = (key: string) => fields.some((field) => field[0] === key);
  const isLink = !PLACES.some(has) && LINK_KEYS.some(has);
  try {
    requireReadable(hash, fields);
    const wanted = deskIn(new URLSearchParams(fields));
    if (wanted) {
      leave();
      closeDialog();
      desk.value = wanted;
      return true;
    }
    desk.value = null;
    const halt = isLink && (await openLink(hash, readLink(fields), isAsked));
    if (!isLink) await openPlace(new URLSearchParams(fields), entry);
    warnOfIgnored(fields, PLACES.some(has) ? PLACE_KEYS : LINK_KEYS);
    return isLink && halt !== "stopped";
  } catch (error) {
    if (!(error instanceof BadAddress)) throw error;
    desk.value = null;
    await showFailure(error.text, !owner.value);
    return true;
  }
}

function warnOfIgnored(fields: Field[], keys: string[]): void {
  const known = [...keys, "embed"];
  const ignored = fields.map(([key]) => key).filter((key) => !known.includes(key));
  if (ignored.length && !notice.value?.isError)
    addWarning((t) => t.ignoredKeys(clip(ignored.join(", "), LISTED_LETTERS), known));
}

function currentMoment(): Moment {
  return { iteration: viewer.wanted.value, ...viewer.frame.value };
}

/** Catch up with whatever happened while the server was away or another client wrote. */
async function refresh(): Promise<void> {
  const { followed, comingLesson } = activity.value;
  if (followed) return rejoin();
  if (comingLesson) return showPage(comingLesson);
  const { ply, line, iterations } = viewer.summary;
  const latest = await get<Summary>(viewer.base).catch((error) => {
    if (error instanceof ApiError && UNOPENABLE.includes(error.code)) return null;
    throw error;
  });
  if (!latest) return visit();
  catchUpWith(latest);
  const wasAtEnd = ply === line.length && viewer.wanted.value === iterations;
  if (wasAtEnd && latest.revision !== viewer.summary.revision) return viewer.open(latest);
  const same = ply < latest.ply ? await get<Summary>(viewer.base, { ply }) : latest;
  await viewer.open(same, currentMoment());
}

async function loadCatalog(): Promise<void> {
  const [listed, named, rules, taught, facts] = await patiently(
    Promise.all([
      get<{ games: GameEntry[] }>("games"),
      get<{ presets: Preset[] }>("presets"),
      get<SettingRules>("settings"),
      get<{ lessons: LessonEntry[] }>("lessons"),
      get<ServerFacts>("server"),
    ]),
  );
  games.value = listed.games;
  presets.value = named.presets;
  settingRules.value = rules;
  lessons.value = taught.lessons;
  server.value = facts;
}

/** Open what the address bar says. With `isAsked`, a link may take however long it needs. */
function visit(isAsked = false): void {
  const { hash } = location;
  const [mine, entry] = [++visits, history.state ?? {}];
  isOpening.value = true;
  isEmbedded.value = asksForEmbed(readFields(hash));
  takeChoices(new URLSearchParams(readFields(hash)));
  stop();
  void perform(async () => {
    if (mine !== visits) return;
    let stays = true;
    try {
      if (!games.value.length) await loadCatalog();
      stays = await openAddress(hash, entry, isAsked);
    } finally {
      leaveAddress(stays);
      if (mine === visits) isOpening.value = false;
    }
  });
}

/** Go back to the link that was opened last, or on with its run. */
export function reopenLink(isAsked: boolean): void {
  const made = opened.value?.made;
  if (!made) return;
  history.replaceState(made, "", made.hash);
  visit(isAsked);
}

export function start(): void {
  visit();
  addEventListener("hashchange", () => visit());
  outdated.subscribe((times) => {
    if (!times || desk.value) return;
    if (!viewer.isOpen || isAddressAsTyped()) visit();
    else void perform(refresh);
  });
  effect(() => void document.documentElement.classList.toggle("embedded", isEmbedded.value));
  keepAddress();
}
