/** A second workspace that shadows the first: the same position and seed, other settings. */

import { effect, signal } from "@preact/signals";
import { get, send } from "../api/client";
import type { Difference, Settings, Summary } from "../api/types";
import { showTwin, twin } from "../state/activity";
import { isSame } from "../state/identity";
import { change, isEditable, isLatest, viewer } from "../state/lab";
import { searchWith } from "../state/replacing";
import type { Scene } from "../state/scenes";
import { patiently, report } from "../state/status";
import { Viewer } from "../state/viewer";
import { create, positionOf, warnOf } from "../state/workspaces";

/** The first iteration that differs; null while all are alike. */
export const divergence = signal<number | null>(null);

/** Whether each side's move is set against its true value, as when Truth proposed the second. */
export const isJudged = signal(false);

let pairedWith = 0;
const pairings = signal(0);

async function twinOf(search: Settings): Promise<Summary> {
  const { given, view_id, ply, line } = viewer.summary;
  if (given && ply === line.length) {
    // Only a copy has the results and outcomes that were chosen by hand.
    const { id } = await patiently(send<Summary>(`views/${view_id}/fork`));
    return patiently(send<Summary>(`workspaces/${id}/reset`, { search }));
  }
  const request = { ...positionOf(viewer.summary), seed: viewer.summary.seed, search };
  return patiently(send<Summary>("workspaces", request));
}

export async function pair(summary: Summary, isWanted?: () => boolean): Promise<void> {
  const second = twin.value ?? new Viewer();
  await second.open(summary, { iteration: second.wanted.value });
  if (isWanted && !isWanted()) return;
  pairedWith = viewer.scene.value?.searchKey ?? 0;
  divergence.value = null;
  showTwin(second);
  pairings.value += 1;
}

export async function compareWith(search: Settings): Promise<void> {
  const second = await twinOf(search);
  const { seed, iterations, line, search: own } = viewer.summary;
  // A kept subtree would give one side a head start.
  if (!isEditable(viewer.summary) || !isLatest(viewer.summary) || line.at(-1)?.kept_visits) {
    if (viewer.summary.given) await searchWith(own);
    else await create({ ...positionOf(viewer.summary), seed, search: own });
    if (iterations)
      await viewer.extend(await change<Summary>("iterate", { iterations }), {
        iteration: iterations,
      });
  }
  isJudged.value = false;
  await pair(second);
  const fresh = second.warnings.filter((each) => !viewer.summary.warnings.includes(each));
  if (fresh.length) warnOf(fresh);
}

/** Unlike `compareWith`, this leaves the first search just as it is, with any subtree that it kept. */
export async function showRemedy(search: Settings): Promise<void> {
  const second = await twinOf(search);
  isJudged.value = true;
  await pair(second);
}

async function catchUp(
  second: Viewer,
  { summary, searchKey, iteration, decision }: Scene,
): Promise<void> {
  // A follower's second search is the teacher's, who runs it.
  const isOwn = second.summary.id !== undefined;
  if (isOwn && searchKey !== pairedWith) {
    if (!isSame(positionOf(summary), positionOf(second.summary))) return showTwin(null);
    await pair(await twinOf(second.summary.search), () => twin.value === second);
  }
  // A search that has spent its budget stays at its conclusion while the other goes on.
  const last = second.summary.last_iteration ?? Number.POSITIVE_INFINITY;
  const frame = iteration > last ? null : viewer.frame.value;
  const moment = { ...frame, iteration, isRecap: !decision && iteration <= last };
  const iterations = Math.min(summary.iterations, last) - second.summary.iterations;
  if (isOwn && iterations > 0)
    await second.extend(
      await change<Summary>("iterate", { iterations }, { target: second }),
      moment,
    );
  // At the end of a phase on one side, show its end on the other.
  await second.show({
    ...moment,
    index: moment.isLast && moment.phase !== "select" ? Number.POSITIVE_INFINITY : moment.index,
  });
  if (divergence.value === null && summary.iterations) {
    const query = { other: summary.view_id, ply: summary.ply };
    divergence.value = (await get<Difference>(`${second.base}/difference`, query)).iteration;
  }
}

export function keepTwinInStep(): void {
  let [busy, behind] = [false, false];
  const work = async () => {
    busy = true;
    while (behind) {
      behind = false;
      const [second, scene] = [twin.value, viewer.scene.value];
      if (second && scene) await catchUp(second, scene).catch(report);
    }
    busy = false;
  };
  effect(() => {
    behind = [twin.value, viewer.scene.value, viewer.frame.value, pairings.value][0] !== null;
    if (behind && !busy) queueMicrotask(() => busy || void work());
  });
}
