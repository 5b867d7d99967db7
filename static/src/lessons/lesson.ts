/** The lesson in progress, which drives the live workspace step by step. */

import { batch, signal } from "@preact/signals";
import { get } from "../api/client";
import type { Lesson, LessonEntry, NewWorkspace, Summary } from "../api/types";
import {
  activity,
  followed,
  type LessonPage,
  lesson,
  showLesson,
  turnLessonTo,
} from "../state/activity";
import { change, tab, view, viewer } from "../state/lab";
import { playPhase } from "../state/player";
import { isUnreachable, patiently } from "../state/status";
import { perform } from "../state/tasks";
import { valuesFor } from "../state/viewer";
import { create } from "../state/workspaces";

export const lessons = signal<LessonEntry[]>([]);

const COURSES = ["first_class", "games", "planning", "alphazero", "own"] as const;

/** Each course that has any, with its lessons. */
export function courses() {
  const of = (name: string) => lessons.value.filter(({ course }) => (course ?? "own") === name);
  return COURSES.map((name) => [name, of(name)] as const).filter(([, own]) => own.length);
}

/** What the workspace on screen was built by, as long as the student has not changed it. */
let built: { commands: string[]; id?: string; revision: number } | null = null;

/** How many of these commands the workspace on screen has had already, and no others. */
function commandsDone(keys: string[]): number {
  if (!built || !lesson.value) return 0;
  const { id, revision, ply, line } = viewer.summary;
  const isIntact = built.id === id && built.revision === revision && ply === line.length;
  return isIntact && built.commands.every((key, index) => key === keys[index])
    ? built.commands.length
    : 0;
}

async function build(page: LessonPage): Promise<void> {
  const commands = page.content.steps[page.index]?.commands ?? [];
  const keys = commands.map((command) => JSON.stringify(command));
  const done = commandsDone(keys);
  const isOpen = lesson.value?.content === page.content;
  if (isOpen || done) turnLessonTo(page);
  for (const { route, body } of commands.slice(done)) {
    if (route === "workspaces") {
      await create(body as NewWorkspace, { comingLesson: page, lesson: lesson.value });
    } else {
      const summary = await change<Summary>(route, body);
      await (route === "iterate"
        ? viewer.extend(summary, { iteration: viewer.wanted.value })
        : viewer.open(summary));
    }
  }
  built = { commands: keys, id: viewer.summary.id, revision: viewer.summary.revision };
}

/** A page's words are about the tree's cards, with each value for the player who moved there. */
function lookAsWritten({ content, index }: LessonPage): void {
  tab.value = content.steps[index]?.tab ?? "step";
  view.value = "tree";
  valuesFor.value = null;
}

export async function showPage(page: LessonPage): Promise<void> {
  const step = page.content.steps[page.index];
  if (!step) return;
  try {
    await build(page);
    await viewer.show({ iteration: step.iteration, phase: step.phase ?? undefined });
  } catch (error) {
    // Once the server is back, the page is built again.
    if (activity.value.comingLesson && !isUnreachable(error)) showLesson(null);
    throw error;
  }
  if (activity.value.comingLesson !== page) return; // the student has closed the lesson
  batch(() => {
    lookAsWritten(page);
    showLesson(page);
  });
}

export async function pageOf(name: string, index = 0): Promise<LessonPage> {
  const content = await patiently(get<Lesson>(`lessons/${encodeURIComponent(name)}`));
  return { content, index: Math.min(index, content.steps.length - 1) };
}

/** Whether a workspace can be the one that this page is about. */
export function isAbout({ content, index }: LessonPage, { game }: Summary): boolean {
  const start = content.steps[index]?.commands.findLast(({ route }) => route === "workspaces");
  return (start?.body as NewWorkspace | undefined)?.game === game;
}

/** Show the words of the teacher's lesson step, or none; the search on screen is the teacher's. */
export async function followLesson(name: string | null, index: number): Promise<void> {
  const now = lesson.value;
  if (now ? now.content.name === name && now.index === index : !name) return;
  if (!name) return showLesson(null);
  const { content } = now?.content.name === name ? now : await pageOf(name);
  if (!followed.value) return;
  lookAsWritten({ content, index });
  showLesson({ content, index, isLed: true });
}

export async function openLesson(name: string, index = 0): Promise<void> {
  await showPage(await pageOf(name, index));
}

export function nextLesson(): LessonEntry | undefined {
  const inOrder = courses().flatMap(([, own]) => own);
  return inOrder[inOrder.findIndex(({ name }) => name === lesson.value?.content.name) + 1];
}

/** Past its last step comes the next lesson, or the end. */
export function turnPage(by: 1 | -1): void {
  void perform(async (alive) => {
    if (!lesson.value || lesson.value.isLed) return;
    const [{ content }, following] = [lesson.value, nextLesson()];
    const index = Math.max(0, lesson.value.index + by);
    if (index < content.steps.length) await showPage({ content, index });
    else if (following) await openLesson(following.name);
    else showLesson(null);
    await playPhase(alive);
  });
}
