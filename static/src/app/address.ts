/**
 * The address bar. Everything is in the fragment, which browsers send to no server, so a
 * workspace's id stays out of logs and referrers.
 */

import { effect, signal } from "@preact/signals";
import { ApiError, get } from "../api/client";
import type {
  GameEntry,
  LessonEntry,
  Preset,
  ServerFacts,
  SettingRules,
  Summary,
} from "../api/types";
import { pair, twin } from "../classroom/compare";
import { follow, followed, rejoin } from "../classroom/follow";
import { lesson, lessons, openLesson } from "../lessons/lesson";
import { type Field, readFields, writeFields } from "../links/fields";
import { asksForEmbed, BadAddress, LINK_KEYS, readLink, requireReadable } from "../links/link";
import { type Made, opened, openLink } from "../links/opening";
import { clip } from "../locales/fitting";
import { type Frame, PHASES } from "../state/frames";
import { games, presets, server, settingRules, suitedSearch, viewer } from "../state/lab";
import type { Scene } from "../state/scenes";
import { addWarning, explain, type Notice, notice, outdated, patiently } from "../state/status";
import { perform } from "../state/tasks";
import type { Moment } from "../state/viewer";
import { adopt, create, noteRecent } from "../state/workspaces";
import { isEmbedded } from "../ui/screen";

/** Browsers limit how often a page may rewrite its address. */
const SETTLE_MS = 100;
/** Asking again would not help with these, so the page starts a new workspace. */
const UNOPENABLE = ["not_found", "rules_changed", "unknown_game", "damaged", "game_failed"];

/** An address with one of these keys is no link, whatever else it has. */
const PLACES = ["w", "v", "follow", "lesson"];
const PLACE_KEYS = [...PLACES, "move", "iteration", "phase", "index", "twin", "step"];
const LISTED_LETTERS = 100;

export const addressIsBehind = signal(false);
const isOpening = signal(false);
let visits = 0;
/**
 * The `stateOnScreen` in which a link or a bad address left the page. While that lasts, the address
 * stays as it was typed, to be edited or passed on. Afterwards it names the workspace.
 */
let untouched: string | null = null;

function count(text: string | null): number | undefined {
  return text && /^\d{1,9}$/.test(text) ? Number(text) : undefined;
}

async function openWorkspace(base: string, fields: URLSearchParams): Promise<void> {
  let summary = await patiently(get<Summary>(base));
  const ply = count(fields.get("move"));
  if (ply !== undefined && ply < summary.ply) summary = await get<Summary>(base, { ply });
  await adopt(summary, {
    iteration: count(fields.get("iteration")) ?? summary.iterations,
    phase: PHASES.find((phase) => phase === fields.get("phase")),
    index: count(fields.get("index")),
  });
}

function startAfresh(): Promise<void> {
  const game = games.value[0]?.name ?? "";
  return create({ game, search: suitedSearch(game) });
}

/** An address that names a workspace, a room or a lesson, or nothing. */
async function openPlace(fields: URLSearchParams): Promise<void> {
  const [id, view, room, second] = ["w", "v", "follow", "twin"].map((name) =>
    encodeURIComponent(fields.get(name) ?? ""),
  );
  // The link that this workspace was made for, if any.
  const made: Made | null = history.state?.id === id ? history.state : null;
  opened.value = made && { made, halt: null, done: 0, total: 0 };
  try {
    if (room) await follow(room);
    else if (id || view) await openWorkspace(id ? `workspaces/${id}` : `views/${view}`, fields);
    else await startAfresh();
    if (second) await pair(await get<Summary>(`workspaces/${second}`));
    const name = fields.get("lesson");
    if (name) await openLesson(name, (count(fields.get("step")) || 1) - 1);
  } catch (error) {
    if (!(error instanceof ApiError && UNOPENABLE.includes(error.code))) throw error;
    const isGone = error.code === "not_found";
    if (isGone && made) {
      // Without storage, the static site keeps no workspace over a reload.
      history.replaceState(null, "", made.hash);
      await openAddress(made.hash, false);
      return addWarning((t) => t.linkReopened);
    }
    const isReplaced = isGone && !isEmbedded.value;
    await showFailure((t) => (isReplaced ? t.workspaceGone : explain(error, t)));
  }
}

/** The page goes on with a new workspace. An embed of some other search would only mislead. */
async function showFailure(text: Notice["text"], needsWorkspace = true): Promise<void> {
  if (needsWorkspace && !isEmbedded.value) await startAfresh();
  notice.value = { text, isError: true };
}

/** Resolves to whether the address should stay as it is, until the visitor does something. */
async function openAddress(hash: string, isAsked: boolean): Promise<boolean> {
  const fields = readFields(hash);
  const has = (key: string) => fields.some((field) => field[0] === key);
  const isLink = !PLACES.some(has) && LINK_KEYS.some(has);
  try {
    requireReadable(hash, fields);
    const halt = isLink && (await openLink(hash, readLink(fields), isAsked));
    if (!isLink) await openPlace(new URLSearchParams(fields));
    warnOfIgnored(fields, PLACES.some(has) ? PLACE_KEYS : LINK_KEYS);
    return isLink && halt !== "stopped";
  } catch (error) {
    if (!(error instanceof BadAddress)) throw error;
    await showFailure(error.text, !viewer.isOpen);
    return true;
  }
}

function warnOfIgnored(fields: Field[], keys: string[]): void {
  const known = [...keys, "embed"];
  const ignored = fields.map(([key]) => key).filter((key) => !known.includes(key));
  if (ignored.length && !notice.value?.isError)
    addWarning((t) => t.ignoredKeys(clip(ignored.join(", "), LISTED_LETTERS), known));
}

function fragment({ summary, iteration }: Scene, frame: Frame | null): string {
  const embed = isEmbedded.value ? 1 : undefined;
  if (followed.value && !summary.id) return writeFields({ follow: followed.value, embed });
  return writeFields({
    ...(summary.id ? { w: summary.id } : { v: summary.view_id }),
    move: summary.ply,
    iteration,
    ...(frame && { phase: frame.phase, index: frame.index }),
    ...(twin.value && { twin: twin.value.scene.value?.summary.id }),
    ...(lesson.value && { lesson: lesson.value.content.name, step: lesson.value.index + 1 }),
    embed,
  });
}

/** Changes with anything that the visitor does to the search or the moment. */
function stateOnScreen(): string | null {
  const scene = viewer.scene.value;
  return scene && `${fragment(scene, viewer.frame.value)} ${scene.summary.revision}`;
}

function currentMoment(): Moment {
  return { iteration: viewer.wanted.value, ...viewer.frame.value };
}

/** Catch up with whatever happened while the server was away or another client wrote. */
async function refresh(): Promise<void> {
  if (followed.value) return rejoin();
  const { ply, line, iterations } = viewer.summary;
  const latest = await get<Summary>(viewer.base).catch((error) => {
    if (error instanceof ApiError && UNOPENABLE.includes(error.code)) return null;
    throw error;
  });
  if (!latest) return visit();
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
  const mine = ++visits;
  isOpening.value = true;
  isEmbedded.value = asksForEmbed(readFields(hash));
  void perform(async () => {
    if (mine !== visits) return;
    let stays = true;
    try {
      if (!games.value.length) await loadCatalog();
      stays = await openAddress(hash, isAsked);
    } finally {
      untouched = stays ? stateOnScreen() : null;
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
    if (!times) return;
    if (!viewer.isOpen || untouched !== null) visit();
    else void perform(refresh);
  });
  effect(() => void document.documentElement.classList.toggle("embedded", isEmbedded.value));
  effect(() => {
    const [scene, frame] = [viewer.scene.value, viewer.frame.value];
    if (!scene) return;
    addressIsBehind.value = true;
    if (isOpening.value) return;
    if (scene.summary.id) followed.value = null;
    if (scene.summary.id && lesson.peek()?.isLed) lesson.value = null;
    if (untouched !== stateOnScreen()) untouched = null;
    const address = `#${fragment(scene, frame)}`;
    const timer = setTimeout(() => {
      addressIsBehind.value = false;
      const made = opened.peek()?.made;
      if (untouched === null)
        history.replaceState(made?.id === scene.summary.id ? made : null, "", address);
      if (!isEmbedded.peek()) noteRecent(scene.summary);
    }, SETTLE_MS);
    return () => clearTimeout(timer);
  });
}
