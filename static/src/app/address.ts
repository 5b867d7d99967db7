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
import { type Frame, PHASES } from "../state/frames";
import { games, presets, server, settingRules, suitedSearch, viewer } from "../state/lab";
import type { Scene } from "../state/scenes";
import { explain, notice, outdated, patiently } from "../state/status";
import { perform } from "../state/tasks";
import type { Moment } from "../state/viewer";
import { adopt, create, noteRecent } from "../state/workspaces";

/** Browsers limit how often a page may rewrite its address. */
const SETTLE_MS = 100;
/** Asking again would not help with these, so the page starts a new workspace. */
const UNOPENABLE = ["not_found", "rules_changed", "unknown_game", "damaged", "game_failed"];

export const addressIsBehind = signal(false);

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

async function openAddress(): Promise<void> {
  const fields = new URLSearchParams(location.hash.slice(1));
  const [id, view, room, second] = ["w", "v", "follow", "twin"].map((name) =>
    encodeURIComponent(fields.get(name) ?? ""),
  );
  const game = games.value[0]?.name ?? "";
  const fresh = () => create({ game, search: suitedSearch(game) });
  try {
    if (room) await follow(room);
    else if (id || view) await openWorkspace(id ? `workspaces/${id}` : `views/${view}`, fields);
    else await fresh();
    if (second) await pair(await get<Summary>(`workspaces/${second}`));
    const name = fields.get("lesson");
    if (name) await openLesson(name, (count(fields.get("step")) || 1) - 1);
  } catch (error) {
    if (!(error instanceof ApiError && UNOPENABLE.includes(error.code))) throw error;
    await fresh();
    const isGone = error.code === "not_found";
    notice.value = { text: (t) => (isGone ? t.workspaceGone : explain(error, t)), isError: true };
  }
}

function fragment({ summary, iteration }: Scene, frame: Frame | null): string {
  if (followed.value && !summary.id) return `follow=${followed.value}`;
  const fields = {
    ...(summary.id ? { w: summary.id } : { v: summary.view_id }),
    move: summary.ply,
    iteration,
    ...(frame && { phase: frame.phase, index: frame.index }),
    ...(twin.value && { twin: twin.value.scene.value?.summary.id }),
    ...(lesson.value && { lesson: lesson.value.content.name, step: lesson.value.index + 1 }),
  };
  return String(
    new URLSearchParams(Object.entries(fields).map(([name, value]) => [name, String(value)])),
  );
}

function currentMoment(): Moment {
  return { iteration: viewer.wanted.value, ...viewer.frame.value };
}

/** Catch up with whatever happened while the server was away or another client wrote. */
async function refresh(): Promise<void> {
  if (!viewer.isOpen) return begin();
  if (followed.value) return rejoin();
  const { ply, line, iterations } = viewer.summary;
  const latest = await get<Summary>(viewer.base).catch((error) => {
    if (error instanceof ApiError && UNOPENABLE.includes(error.code)) return null;
    throw error;
  });
  if (!latest) return openAddress();
  const wasAtEnd = ply === line.length && viewer.wanted.value === iterations;
  if (wasAtEnd && latest.revision !== viewer.summary.revision) return viewer.open(latest);
  const same = ply < latest.ply ? await get<Summary>(viewer.base, { ply }) : latest;
  await viewer.open(same, currentMoment());
}

async function begin(): Promise<void> {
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
  await openAddress();
}

export function start(): void {
  let timer = 0;
  void perform(begin);
  addEventListener("hashchange", () => {
    clearTimeout(timer);
    addressIsBehind.value = false;
    void perform(openAddress);
  });
  outdated.subscribe((times) => times && void perform(refresh));
  effect(() => {
    const [scene, frame] = [viewer.scene.value, viewer.frame.value];
    if (!scene) return;
    if (scene.summary.id) followed.value = null;
    if (scene.summary.id && lesson.peek()?.isLed) lesson.value = null;
    const address = `#${fragment(scene, frame)}`;
    clearTimeout(timer);
    addressIsBehind.value = true;
    timer = setTimeout(() => {
      addressIsBehind.value = false;
      history.replaceState(null, "", address);
      noteRecent(scene.summary);
    }, SETTLE_MS);
  });
}
