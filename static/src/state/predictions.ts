/** Predict mode's open question and its last answer, on one's own or in a teacher's room. */

import { signal } from "@preact/signals";
import { send } from "../api/client";
import type { Choice, Given, RoomAnswers } from "../api/types";
import type { Frame } from "./frames";
import { digest, randomToken } from "./identity";
import { viewer } from "./lab";
import { jump } from "./player";
import { recall, remember } from "./prefs";
import type { Scene } from "./scenes";
import { isUnreachable, report, sleep } from "./status";
import type { Viewer } from "./viewer";

const RETRY_MS = 500;

/** A child that was picked; or that child's score; or a node's new visits and its sum or value. */
export interface Prediction {
  action?: number;
  numbers?: Given[];
}

export interface Answered extends Prediction {
  place: string;
  /** It is still on its way to the teacher's room. */
  isUnsent?: boolean;
}

export const answered = signal<Answered | null>(null);
/** The teacher's open question, while a follower has it on screen. */
export const roomQuestion = signal<{ room: string; question: string } | null>(null);
/** What the room has answered to the latest question. */
export const roomAnswers = signal<RoomAnswers | null>(null);

let sending: Promise<unknown> = Promise.resolve();
let device: string | undefined;
let isRevealing = false;

/** Names a question. It is the same on every page that shows it, and after a reload. */
export function placeOf({ summary, iteration }: Scene, { phase, index }: Frame): string {
  const { view_id, ply, search, seed } = summary;
  return digest(JSON.stringify([view_id, ply, search, seed, iteration, phase, index]));
}

/** The same in every tab of this browser, which therefore has one answer. */
function thisDevice(): string {
  device ??= recall("device", randomToken());
  remember("device", device);
  return device;
}

/** Keeps trying through a lost network, unless a newer answer has taken its place. */
async function deliver(mine: Answered, room: string, question: string): Promise<void> {
  const body = { question, device: thisDevice(), answer: mine.numbers ?? [mine.action] };
  while (answered.value === mine) {
    try {
      await send(`views/${room}/answers`, body);
      if (answered.value === mine) answered.value = { ...mine, isUnsent: false };
    } catch (error) {
      if (isUnreachable(error)) await sleep(RETRY_MS);
      else {
        if (answered.value === mine) answered.value = null;
        report(error);
      }
    }
  }
}

/** That takes a moment, in which a second click must not answer again. */
async function reveal({ iteration }: Scene): Promise<void> {
  isRevealing = true;
  await jump({ ...viewer.frame.value, iteration, concealed: false });
  isRevealing = false;
}

/** In a room the answer goes to the teacher, who reveals. Otherwise it reveals at once. */
export function predict(scene: Scene, frame: Frame, prediction: Prediction): void {
  if (isRevealing) return;
  const asked = roomQuestion.value;
  const mine = { ...prediction, place: placeOf(scene, frame), isUnsent: asked !== null };
  answered.value = mine;
  if (asked) sending = sending.then(() => deliver(mine, asked.room, asked.question));
  else void reveal(scene);
}

/** The choice that is being asked for, if any. In a room, that is only ever the first search's. */
export function openChoice(side: Viewer = viewer): Choice | undefined {
  const [step, frame] = [side.scene.value?.step, side.frame.value];
  const isAsked = frame?.concealed && frame.phase === "select";
  return isAsked && (side === viewer || !roomQuestion.value)
    ? step?.selection.choices[frame.index]
    : undefined;
}

/** From the table, a card or the board. */
export function answerWith(action: number, side: Viewer = viewer): void {
  const [scene, frame] = [side.scene.value, side.frame.value];
  if (scene && frame && openChoice(side)?.candidates.some((each) => each.action === action))
    predict(scene, frame, { action });
}

/** By node, how many of the room picked it. Empty until the reveal. */
export function votesAt(scene: Scene, frame: Frame | null): Map<number, number> {
  const room = roomAnswers.value;
  const isShown = frame?.phase === "select" && !frame.concealed && room?.count;
  if (!isShown || !room.tally || room.question !== placeOf(scene, frame)) return new Map();
  const counts = new Map(room.tally.map(({ answer, count }) => [answer[0], count]));
  const candidates = scene.step?.selection.choices[frame.index]?.candidates ?? [];
  return new Map(candidates.map(({ node, action }) => [node, counts.get(action) ?? 0]));
}
