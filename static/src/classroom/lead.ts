/**
 * The teacher's side of the follow link. The page writes its moment to one workspace, the room, which
 * holds nothing else. The moment names the workspace on screen, so one link lasts for every class.
 */

import { computed, effect, signal } from "@preact/signals";
import { ApiError, get, send } from "../api/client";
import type { Cursor, RoomAnswers, Summary } from "../api/types";
import type { Messages } from "../locales";
import { activity, followed } from "../state/activity";
import { type Frame, isPredictable } from "../state/frames";
import { viewer } from "../state/lab";
import { placeOf, roomAnswers } from "../state/predictions";
import { recall, remember } from "../state/prefs";
import type { Scene } from "../state/scenes";
import { addNotice, report, sleep } from "../state/status";
import { perform, whenIdle } from "../state/tasks";
import { isEmbedded } from "../ui/screen";

const PUBLISH_MS = 100;
/** The server takes a teacher who is silent for 20 seconds to be away. */
const HEARTBEAT_MS = 5000;
const COUNTING_MS = 700;
/** A tab that is opened later than this after the last one closed is no part of that class. */
const RESUME_MS = 3 * 3600_000;
const ANSWER_MS = 300;

interface Room {
  id: string;
  viewId: string;
  /** When it was last led; null once sharing was stopped. */
  ledAt: number | null;
}

/** The room, while this tab leads it. */
export const room = signal<Room | null>(null);

/** One tab of a browser leads. Unlike locks, a channel works over plain HTTP too. */
const tabs = new BroadcastChannel("mcts-lab.room");
let publishing: Promise<unknown> = Promise.resolve();

function questionAt(scene: Scene, frame: Frame | null): string | null {
  const isAsked = scene.step && frame?.isGuarded && isPredictable(scene.step, frame);
  return isAsked ? placeOf(scene, frame) : null;
}

const moment = computed((): Cursor | null => {
  const [scene, frame] = [viewer.scene.value, viewer.frame.value];
  if (!scene || !room.value || followed.value) return null;
  const { lesson, twin, worksheet } = activity.value;
  const second = twin?.scene.value?.summary;
  return {
    state: "live",
    view_id: scene.summary.view_id,
    ply: scene.summary.ply,
    revision: scene.summary.revision,
    search: scene.searchKey,
    iteration: scene.iteration,
    phase: frame?.phase ?? null,
    index: frame?.index ?? 0,
    concealed: frame?.concealed ?? false,
    predicting: frame?.isGuarded ?? false,
    question: questionAt(scene, frame),
    lesson: lesson?.content.name ?? null,
    lesson_step: lesson?.index ?? 0,
    twin: second?.view_id ?? null,
    twin_revision: second?.revision ?? null,
    worksheet: worksheet?.scene.iteration ?? null,
    values_for: scene.shownFor,
  };
});

function setCursor({ id }: Room, cursor: Cursor, keepalive = false): Promise<unknown> {
  return send(`workspaces/${id}/cursor`, cursor, { method: "PUT", keepalive });
}

function isGone(error: unknown): boolean {
  return error instanceof ApiError && error.code === "not_found";
}

/** One request at a time, each with the latest moment. */
function keepPublishing(): void {
  let isQueued = false;
  const publish = async () => {
    isQueued = false;
    const [led, cursor] = [room.value, moment.value];
    if (!led || !cursor) return;
    remember("room", { ...led, ledAt: Date.now() });
    await setCursor(led, cursor).catch((error) => {
      if (isGone(error)) room.value = null;
      report(error);
    });
    await sleep(PUBLISH_MS);
  };
  const queue = () => {
    if (!isQueued && moment.value) publishing = publishing.then(publish);
    isQueued = moment.value !== null;
  };
  moment.subscribe(queue);
  setInterval(queue, HEARTBEAT_MS);
  addEventListener("pagehide", () => {
    const [led, cursor] = [room.value, moment.value];
    if (led && cursor) setCursor(led, { ...cursor, state: "away" }, true).catch(() => {});
  });
}

/** While a question is open its answers are counted, and after the reveal they are fetched. */
function keepCounting(): void {
  const question = computed(() => moment.value?.question);
  const isOpen = computed(() => moment.value?.concealed);
  effect(() => {
    const [asked, isAsking, viewId] = [question.value, isOpen.value, room.value?.viewId];
    if (!asked) return;
    let isWanted = true;
    void (async () => {
      while (isWanted) {
        const reply = await get<RoomAnswers>(`views/${viewId}/answers`).catch(() => null);
        // The server may not have heard of this moment yet.
        const isCurrent = isWanted && reply?.question === asked && !reply.tally === isAsking;
        if (isCurrent) roomAnswers.value = reply;
        if (isCurrent && !isAsking) return;
        await sleep(isCurrent || !reply ? COUNTING_MS : PUBLISH_MS);
      }
    })();
    return () => {
      isWanted = false;
    };
  });
}

/** Lead the room that this browser has always had, or a new one if the server has lost that. */
export async function share(): Promise<void> {
  let own = recall<Room | null>("room", null);
  if (own)
    await get(`views/${own.viewId}/cursor`).catch((error) => {
      if (!isGone(error)) throw error;
      own = null;
    });
  if (!own) {
    const { id = "", view_id } = await send<Summary>("workspaces", { game: "nim" });
    own = { id, viewId: view_id, ledAt: null };
  }
  tabs.postMessage("leading");
  room.value = own;
}

/** Followers are left with a copy, in which nothing that is done later can show. */
export function stopSharing(): Promise<unknown> {
  return perform(async () => {
    const [led, last] = [room.value, moment.value];
    if (!led) return;
    room.value = null;
    await publishing;
    const copy = last && (await send<Summary>(`views/${last.view_id}/fork`).catch(() => null));
    const place = copy ? { view_id: copy.view_id, ply: last.ply, iteration: last.iteration } : {};
    try {
      await setCursor(led, { ply: 0, iteration: 0, ...place, state: "ended" } as Cursor);
    } catch (error) {
      room.value = led;
      throw error;
    }
    remember("room", { ...led, ledAt: null });
  });
}

/** Go on with a class whose tab was closed or reloaded, unless another tab leads it. */
async function resume(): Promise<void> {
  const own = recall<Room | null>("room", null);
  if (!own?.ledAt || Date.now() - own.ledAt > RESUME_MS) return;
  let isLed = false;
  tabs.addEventListener("message", ({ data }) => {
    isLed ||= data === "leading";
  });
  tabs.postMessage("asking");
  await sleep(ANSWER_MS);
  await whenIdle();
  if (isLed || followed.value || isEmbedded.value || room.value) return;
  room.value = own;
  const offer = { label: (t: Messages) => t.stopSharing, take: stopSharing };
  addNotice({ text: (t) => t.sharingResumed, offer });
}

export function leadFollowers(): void {
  tabs.addEventListener("message", ({ data }) => {
    if (data === "leading") room.value = null;
    else if (room.value) tabs.postMessage("leading");
  });
  keepPublishing();
  keepCounting();
  void resume();
}
