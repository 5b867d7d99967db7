/**
 * The follow link. The teacher's page writes its moment to one workspace, the room, and students'
 * pages poll that. The moment names the workspace on screen, so one link lasts the whole class.
 */

import { effect, signal } from "@preact/signals";
import { get, send } from "../api/client";
import type { Cursor, CursorReply, Summary } from "../api/types";
import { followLesson } from "../lessons/lesson";
import { followed, lesson, owner } from "../state/activity";
import { viewer } from "../state/lab";
import { keptInTab } from "../state/prefs";
import { isSame } from "../state/same";
import { patiently, report, sleep } from "../state/status";
import { interruptions, perform } from "../state/tasks";
import { adopt, enter, summaryAt } from "../state/workspaces";

const POLL_MS = 400;
const PUBLISH_MS = 100;

/** The room that this tab leads. */
export const room = keptInTab<{ id: string; viewId: string } | null>("room", null);
/** Whether a follower is keeping up with the teacher. */
export const inStep = signal(true);

export function share(summary: Summary | null): void {
  room.value = summary?.id ? { id: summary.id, viewId: summary.view_id } : null;
}

export function leadFollowers(): void {
  let [next, busy] = [null as { id: string; cursor: Cursor } | null, false];
  const publish = async () => {
    busy = true;
    while (next) {
      const { id, cursor } = next;
      next = null;
      await send(`workspaces/${id}/cursor`, cursor, { method: "PUT" }).catch((error) => {
        if (error.code === "not_found") share(null);
        report(error);
      });
      await sleep(PUBLISH_MS);
    }
    busy = false;
  };
  effect(() => {
    const [scene, frame, id] = [viewer.scene.value, viewer.frame.value, room.value?.id];
    if (!scene || !id) return;
    const { view_id, ply, revision } = scene.summary;
    const place = {
      iteration: scene.iteration,
      phase: frame?.phase ?? null,
      index: frame?.index ?? 0,
    };
    next = {
      id,
      cursor: {
        view_id,
        ply,
        revision,
        search: scene.searchKey,
        concealed: frame?.concealed ?? false,
        predicting: frame?.isGuarded ?? false,
        lesson: lesson.value?.content.name ?? null,
        lesson_step: lesson.value?.index ?? 0,
        ...place,
      },
    };
    if (!busy) void publish();
  });
}

let shown: { search: string; revision: number; cursor: string } | null = null;
let isPolling = false;

async function keepUp(roomId: string, isJoining = false): Promise<void> {
  const reply = await get<CursorReply>(`views/${roomId}/cursor`);
  const { cursor } = reply;
  // A room that no page leads, such as a script's, is followed to its latest iteration.
  const base = `views/${cursor?.view_id ?? roomId}`;
  const revision = cursor?.view_id ? cursor.revision : reply.revision;
  const now = {
    search: `${base} ${cursor?.ply} ${cursor?.search ?? revision}`,
    revision,
    cursor: JSON.stringify(cursor),
  };
  if (isSame(now, shown)) return;
  const isNew = now.search !== shown?.search;
  const summary =
    isNew || revision !== shown?.revision
      ? await get<Summary>(base, { ply: cursor?.ply })
      : viewer.summary;
  if (!isJoining && (!inStep.value || followed.value !== roomId)) return;
  const moment = {
    ...cursor,
    iteration: cursor?.iteration ?? summary.iterations,
    phase: cursor?.phase ?? undefined,
    isGuarded: cursor?.predicting,
  };
  if (isJoining || summary.view_id !== owner.value)
    await enter(summary, { moment, followed: roomId, lesson: isJoining ? null : lesson.value });
  else await (isNew ? viewer.open(summary, moment) : viewer.extend(summary, moment));
  shown = now;
  await followLesson(cursor?.lesson ?? null, cursor?.lesson_step ?? 0);
}

export function rejoin(): void {
  shown = null;
  inStep.value = true;
}

export async function follow(roomId: string): Promise<void> {
  rejoin();
  await patiently(keepUp(roomId, true));
  if (isPolling) return;
  isPolling = true;
  // Any command of the student's own means that they want to look around.
  const seen = interruptions.peek();
  const stop = interruptions.subscribe((count) => {
    if (count > seen) inStep.value = false;
  });
  void (async () => {
    while (followed.value) {
      // The teacher may undo between two requests; the next poll then has the new moment.
      if (inStep.value)
        await keepUp(followed.value).catch(
          (error) => error.code === "out_of_range" || report(error),
        );
      await sleep(POLL_MS);
    }
    isPolling = false;
    stop();
  })();
}

/** Go on from the moment on screen, in a workspace of one's own. */
export function fork(): void {
  void perform(async () => {
    const { view_id, ply } = viewer.summary;
    const copy = await patiently(send<Summary>(`views/${view_id}/fork`));
    const moment = { ...viewer.frame.value, iteration: viewer.wanted.value };
    await adopt(await summaryAt({ id: copy.id ?? "", ply }), { moment });
  });
}
