/**
 * All that the user is doing with the workspace on screen. It has one owner, so that none of it can
 * outlive that workspace: `arrive` ends whatever is not handed on. The address is written from it.
 */

import { computed, type ReadonlySignal, signal } from "@preact/signals";
import type { Lesson, ScoreTable, Summary } from "../api/types";
import type { Scene } from "./scenes";
import type { Viewer } from "./viewer";

/** A player's number, or neither, or every one. */
export type Side = number | "none" | "all";

export interface LessonPage {
  content: Lesson;
  index: number;
  /** A follower's lesson: the teacher turns its pages. */
  isLed?: boolean;
}

/** A position of a workspace. */
export interface Place {
  id: string;
  ply: number;
}

/** A search as it once stood, and the iteration that was shown of it. */
export interface Version extends Place {
  revision: number;
  iteration: number;
}

/** What a given tree's next iteration is told: a result as it was typed, and what is drawn. */
export interface Told {
  result: string;
  outcomes: (string | null)[];
}

export interface Worksheet {
  scene: Scene;
  tables: ScoreTable[];
}

export interface Activity {
  engineSide: Side;
  isEnginePaused: boolean;
  lesson: LessonPage | null;
  /** The page whose search is still being built. */
  comingLesson: LessonPage | null;
  /** The second search of a comparison. */
  twin: Viewer | null;
  worksheet: Worksheet | null;
  /** The view id of the room that this tab is in. */
  followed: string | null;
  /** Where this workspace left the game, if it was begun as a variation. */
  variationOf: Place | null;
  /** What Undo brings back, the latest last. */
  replaced: Version[];
  told: Told;
  /** A c that is in the user's hand, or whose search is not whole yet. */
  heldC: number | null;
}

export const UNTOLD: Told = { result: "", outcomes: [] };
const MOST_REPLACED = 20;
const IDLE: Activity = {
  engineSide: "none",
  isEnginePaused: false,
  lesson: null,
  comingLesson: null,
  twin: null,
  worksheet: null,
  followed: null,
  variationOf: null,
  replaced: [],
  told: UNTOLD,
  heldC: null,
};

const current = signal<Activity & { viewId: string | null }>({ ...IDLE, viewId: null });

function part<Name extends keyof typeof current.value>(name: Name) {
  return computed(() => current.value[name]);
}

function update(changes: Partial<Activity>): void {
  current.value = { ...current.peek(), ...changes };
}

export const activity: ReadonlySignal<Activity> = current;
/** The view id of the workspace that all this belongs to. Its scene may still be loading. */
export const owner = part("viewId");
export const engineSide = part("engineSide");
export const isEnginePaused = part("isEnginePaused");
export const lesson = part("lesson");
export const twin = part("twin");
export const worksheet = part("worksheet");
export const followed = part("followed");
export const variationOf = part("variationOf");
export const replaced = part("replaced");
export const told = part("told");
export const heldC = part("heldC");

/** Turn to a workspace. Of what was going on, only what is `carried` goes on. */
export function arrive(summary: Summary, carried: Partial<Activity> = {}): void {
  const next = { ...IDLE, ...carried, viewId: summary.view_id };
  const hasSeat = typeof next.engineSide !== "number" || next.engineSide < summary.players;
  current.value = {
    ...next,
    engineSide:
      hasSeat && summary.id && !summary.trace && !summary.costly ? next.engineSide : "none",
    replaced: trulyReplaced(next.replaced, summary),
  };
}

/** Turn to a screen that shows no workspace. */
export function leave(): void {
  current.value = { ...IDLE, viewId: null };
}

/** A replacement whose reply never came may not have happened. */
function trulyReplaced(versions: Version[], { id, revision }: Summary): Version[] {
  return versions.filter((each) => each.id !== id || each.revision < revision);
}

/** The page has learnt how its workspace stands, after a time in which it could not know. */
export function catchUpWith(summary: Summary): void {
  update({ replaced: trulyReplaced(replaced.peek(), summary) });
}

export function seatEngine(side: Side): void {
  update({ engineSide: side, isEnginePaused: false });
}

export function pauseEngine(isPaused = true): void {
  update({ isEnginePaused: isPaused });
}

export function turnLessonTo(page: LessonPage): void {
  update({ comingLesson: page, engineSide: "none", twin: null, replaced: [] });
}

/** Null ends the lesson. */
export function showLesson(page: LessonPage | null): void {
  update({ lesson: page, comingLesson: null });
}

export function showTwin(second: Viewer | null): void {
  update({ twin: second });
}

export function showWorksheet(sheet: Worksheet | null): void {
  update({ worksheet: sheet });
}

export function noteReplaced(versions: Version[]): void {
  update({ replaced: versions.slice(-MOST_REPLACED) });
}

export function tell(changes: Partial<Told>): void {
  update({ told: { ...told.peek(), ...changes } });
}

export function holdC(c: number | null): void {
  update({ heldC: c });
}
