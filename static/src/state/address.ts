/**
 * The address bar. Everything is in the fragment, which browsers send to no server, so a
 * workspace's id stays out of logs and referrers.
 */

import { effect } from "@preact/signals";
import { ApiError, get } from "../api/client";
import type { GameEntry, Preset, Summary } from "../api/types";
import { PHASES } from "./frames";
import { games, presets, viewer } from "./lab";
import { notice, outdated, patiently } from "./status";
import { perform, tasks } from "./tasks";
import type { Moment } from "./viewer";
import { adopt, create, noteRecent } from "./workspaces";

/** Browsers limit how often a page may rewrite its address. */
const SETTLE_MS = 150;

function count(text: string | null): number | undefined {
  return text && /^\d{1,9}$/.test(text) ? Number(text) : undefined;
}

async function openAddress(): Promise<void> {
  const fields = new URLSearchParams(location.hash.slice(1));
  const [id, view] = [fields.get("w"), fields.get("v")];
  if (!id && !view) return create({ game: games.value[0]?.name ?? "" });
  const base = id
    ? `workspaces/${encodeURIComponent(id)}`
    : `views/${encodeURIComponent(view ?? "")}`;
  try {
    let summary = await patiently(get<Summary>(base));
    const ply = count(fields.get("move"));
    if (ply !== undefined && ply < summary.ply) summary = await get<Summary>(base, { ply });
    await adopt(summary, {
      iteration: count(fields.get("iteration")) ?? summary.iterations,
      phase: PHASES.find((phase) => phase === fields.get("phase")),
      index: count(fields.get("index")),
    });
  } catch (error) {
    if (!(error instanceof ApiError && error.code === "not_found")) throw error;
    notice.value = { text: (t) => t.workspaceGone, isError: true };
    await create({ game: games.value[0]?.name ?? "" });
  }
}

function currentMoment(): Moment {
  return { iteration: viewer.wanted.value, ...viewer.frame.value };
}

/** Catch up with whatever happened while the server was away or another client wrote. */
async function refresh(): Promise<void> {
  if (!viewer.isOpen) return begin();
  const { ply, line, iterations } = viewer.summary;
  const latest = await get<Summary>(viewer.base).catch((error) => {
    if (error instanceof ApiError && error.code === "not_found") return null;
    throw error;
  });
  if (!latest) return openAddress();
  const wasAtEnd = ply === line.length && viewer.wanted.value === iterations;
  if (wasAtEnd && latest.revision !== viewer.summary.revision) return viewer.open(latest);
  const same = ply < latest.ply ? await get<Summary>(viewer.base, { ply }) : latest;
  await viewer.open(same, currentMoment());
}

async function begin(): Promise<void> {
  const [listed, named] = await patiently(
    Promise.all([get<{ games: GameEntry[] }>("games"), get<{ presets: Preset[] }>("presets")]),
  );
  games.value = listed.games;
  presets.value = named.presets;
  await openAddress();
}

export function start(): void {
  void perform(begin);
  addEventListener("hashchange", () => perform(openAddress));
  outdated.subscribe((times) => times && void perform(refresh));
  let timer = 0;
  effect(() => {
    const [scene, frame] = [viewer.scene.value, viewer.frame.value];
    if (!scene) return;
    const { id, view_id, ply } = scene.summary;
    const place = `${id ? `w=${id}` : `v=${view_id}`}&move=${ply}&iteration=${scene.iteration}`;
    const write = () => {
      history.replaceState(
        null,
        "",
        `#${place}${frame ? `&phase=${frame.phase}&index=${frame.index}` : ""}`,
      );
      noteRecent(scene.summary);
    };
    clearTimeout(timer);
    timer = setTimeout(write, tasks.value ? SETTLE_MS : SETTLE_MS / 3);
  });
}
