/** Replacing a search, which happens whole or not at all, and bringing the old one back. */

import { computed } from "@preact/signals";
import type { Settings, Summary } from "../api/types";
import { engineSide, heldC, holdC, noteReplaced, replaced, type Version } from "./activity";
import { change, isEditable, viewer } from "./lab";
import { jump } from "./player";
import { progress } from "./runs";
import { isUnreachable, notice, outdated } from "./status";
import { perform, stoppable } from "./tasks";
import { adopt, create, positionOf, summaryAt, warnOf } from "./workspaces";

/** A replacement that takes longer gets a Stop button. */
const QUICK_MS = 300;

/** The search that Undo would bring back. */
export const undoable = computed(() => {
  const [last, summary] = [replaced.value.at(-1), viewer.scene.value?.summary];
  return last && summary && (last.id !== summary.id || last.revision < summary.revision)
    ? last
    : null;
});

function versionOnScreen(): Version {
  const { id = "", ply, revision } = viewer.summary;
  return { id, ply, revision, iteration: viewer.wanted.value };
}

/** What Undo should know, once the search on screen has been replaced. */
export function withThisReplaced(): Version[] {
  if (!isEditable(viewer.summary)) return [];
  const now = versionOnScreen();
  const isCompatible = (each: Version) => each.id !== now.id || each.ply === now.ply;
  return replaced.value.every(isCompatible) ? [...replaced.value, now] : [now];
}

/** The old search is noted first, since the reply may be lost though the command went through. */
async function replace(body: object, signal?: AbortSignal): Promise<Summary> {
  const before = replaced.value;
  noteReplaced(withThisReplaced());
  try {
    return await change<Summary>("reset", body, { signal });
  } catch (error) {
    if (!isUnreachable(error)) noteReplaced(before);
    throw error;
  }
}

export function reset(): void {
  void perform(async () => isEditable(viewer.summary) && viewer.open(await replace({})));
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
  await viewer.open(await replace({ search, seed, unsearched: true }));
  const fresh = viewer.summary.warnings.filter((each) => !known.includes(each));
  const isLifted = known.some((each) => !viewer.summary.warnings.includes(each));
  if (fresh.length) warnOf(fresh);
  else if (isLifted && notice.value?.isWarning) notice.value = null;
}

/** Show what the search would have concluded with this c, or with null the stored search again. */
export function tryC(c: number | null): void {
  holdC(c);
  const iteration = viewer.wanted.value || viewer.summary.iterations;
  void jump({ iteration, c: c ?? undefined });
}

/** The stored search's place is taken only when the one with this c is just as long. */
async function searchAgain(c: number, signal: AbortSignal): Promise<Summary> {
  const { search, iterations, costly } = viewer.summary;
  const timer = setTimeout(() => {
    progress.value = { done: null, total: iterations };
  }, QUICK_MS);
  try {
    // The server carries a finished trial of this c over, and need not search again.
    await viewer.settled();
    const length = { iterations: iterations || null, ...(costly && { calls: 0 }) };
    const body = { search: { ...search, c }, unsearched: true, ...length };
    return await replace(body, signal);
  } finally {
    clearTimeout(timer);
    progress.value = null;
  }
}

/** Other commands wait for this one. Only Stop ends it. */
export function keepC(c: number): Promise<unknown> {
  holdC(c);
  const signal = stoppable();
  return perform(async () => {
    // By its turn in the queue, the slider or the workspace may have moved on.
    if (heldC.value !== c) return;
    let { iterations: iteration } = viewer.summary;
    try {
      if (c !== viewer.summary.search.c) viewer.turnTo(await searchAgain(c, signal));
    } catch (error) {
      iteration = viewer.wanted.value;
      if (!signal.aborted) throw error;
      outdated.value += 1; // it may have been stored just before
    } finally {
      if (heldC.value === c) holdC(null);
      await viewer.show({ iteration, c: heldC.value ?? undefined });
    }
  });
}

/** `rest` is what Undo brings back after it. */
async function bringBack(version: Version, rest: Version[]): Promise<void> {
  const { id, ply, revision, iteration } = version;
  const moment = { iteration };
  if (id !== viewer.summary.id)
    return adopt(await summaryAt(version), {
      moment,
      replaced: rest,
      engineSide: engineSide.value,
    });
  const latest = await change<Summary>("revert", { revision });
  noteReplaced(rest);
  await viewer.open(ply < latest.ply ? await summaryAt(version) : latest, moment);
}

export async function undoReplacement(version: Version): Promise<void> {
  const newer = versionOnScreen();
  await bringBack(version, replaced.value.slice(0, -1));
  const redo = () => void perform(() => bringBack(newer, withThisReplaced()));
  notice.value = { text: (t) => t.searchIsBack, offer: { label: (t) => t.redo, take: redo } };
}
