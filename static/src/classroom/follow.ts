/** A student's side of the follow link: polling the teacher's room, and showing what it names. */

import { signal } from "@preact/signals";
import { get, send } from "../api/client";
import type { Cursor, CursorReply, RoomAnswers, Summary } from "../api/types";
import { followLesson } from "../lessons/lesson";
import {
  followed,
  lesson,
  owner,
  showTwin,
  showWorksheet,
  twin,
  worksheet,
} from "../state/activity";
import { isSame } from "../state/identity";
import { tab, viewer } from "../state/lab";
import { roomAnswers, roomQuestion } from "../state/predictions";
import { patiently, report, sleep } from "../state/status";
import { interruptions, perform } from "../state/tasks";
import { valuesFor } from "../state/viewer";
import { adopt, enter, summaryAt } from "../state/workspaces";
import { pair } from "./compare";
import { loadWorksheet } from "./Worksheet";

const POLL_MS = 400;

/** Whether a follower is keeping up with the teacher, as opposed to looking around. */
export const inStep = signal(true);
/** A room that a script leads is always live. */
export const teacherIs = signal<NonNullable<Cursor["state"]>>("live");

let shown: { search: string; revision: number; cursor: string } | null = null;
let isPolling = false;

export function rejoin(): void {
  shown = null;
  inStep.value = true;
}

async function followTwin(cursor: Cursor | null): Promise<void> {
  const known = twin.value?.summary;
  if (!cursor?.twin) return showTwin(null);
  if (known?.view_id !== cursor.twin || known.revision !== cursor.twin_revision)
    await pair(await get<Summary>(`views/${cursor.twin}`), () => followed.value !== null);
}

async function followWorksheet(iteration?: number | null): Promise<void> {
  if ((iteration ?? undefined) === worksheet.value?.scene.iteration) return;
  const sheet = iteration ? await loadWorksheet(iteration) : null;
  if (followed.value) showWorksheet(sheet);
}

async function followQuestion(room: string, cursor: Cursor | null): Promise<void> {
  const question = inStep.value && cursor?.question;
  roomQuestion.value = question && cursor.concealed ? { room, question } : null;
  if (!question) return;
  tab.value = "step";
  if (!cursor.concealed) roomAnswers.value = await get<RoomAnswers>(`views/${room}/answers`);
}

async function keepUp(roomId: string, isJoining = false): Promise<void> {
  const reply = await get<CursorReply>(`views/${roomId}/cursor`);
  const { cursor } = reply;
  const state = cursor?.state ?? "live";
  // The end of a class concerns those who are looking around too, and so does the next one's start.
  if ((state === "ended") !== (teacherIs.value === "ended")) rejoin();
  teacherIs.value = state;
  // A room that no page leads, such as a script's, is followed to its latest iteration.
  const base = `views/${cursor?.view_id ?? roomId}`;
  const revision = cursor?.view_id ? cursor.revision : reply.revision;
  const now = {
    search: `${base} ${cursor?.ply} ${cursor?.search ?? revision}`,
    revision,
    cursor: JSON.stringify({ ...cursor, state: null }),
  };
  if (!inStep.value || isSame(now, shown)) return;
  const isNew = now.search !== shown?.search;
  const summary =
    isNew || revision !== shown?.revision
      ? await get<Summary>(base, { ply: cursor?.ply })
      : viewer.summary;
  if (!isJoining && (!inStep.value || followed.value !== roomId)) return;
  const moment = {
    iteration: cursor?.iteration ?? summary.iterations,
    phase: cursor?.phase ?? undefined,
    index: cursor?.index,
    concealed: cursor?.concealed,
    isGuarded: cursor?.predicting,
  };
  // Until the new moment is on screen, a click would answer the wrong question.
  if (cursor?.question !== roomQuestion.value?.question) roomQuestion.value = null;
  if (isJoining || summary.view_id !== owner.value)
    await enter(summary, { moment, followed: roomId, lesson: isJoining ? null : lesson.value });
  else await (isNew ? viewer.open(summary, moment) : viewer.extend(summary, moment));
  await followQuestion(roomId, cursor);
  await followLesson(cursor?.lesson ?? null, cursor?.lesson_step ?? 0);
  if (cursor?.state) valuesFor.value = cursor.values_for ?? null;
  await followTwin(cursor);
  await followWorksheet(cursor?.worksheet);
  shown = now;
}

export async function follow(roomId: string): Promise<void> {
  rejoin();
  await patiently(keepUp(roomId, true));
  if (isPolling) return;
  isPolling = true;
  // Any command of the student's own means that they want to look around.
  const seen = interruptions.peek();
  const stop = interruptions.subscribe((count) => {
    if (count === seen) return;
    inStep.value = false;
    roomQuestion.value = null;
  });
  void (async () => {
    while (followed.value) {
      // The teacher may undo between two requests; the next poll then has the new moment.
      await keepUp(followed.value).catch((error) => error.code === "out_of_range" || report(error));
      await sleep(POLL_MS);
    }
    isPolling = false;
    roomQuestion.value = null;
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
