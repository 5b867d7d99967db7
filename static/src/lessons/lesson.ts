/** The lesson in progress, which drives the live workspace step by step. */

import { signal } from "@preact/signals";
import { get } from "../api/client";
import type { Lesson, LessonEntry, LessonStep, NewWorkspace, Summary } from "../api/types";
import { change, engineSide, tab, viewer } from "../state/lab";
import { playPhase } from "../state/player";
import { patiently } from "../state/status";
import { perform } from "../state/tasks";
import { create } from "../state/workspaces";

export const lessons = signal<LessonEntry[]>([]);
/** A follower's lesson `isLed`: the teacher turns its pages. */
export const lesson = signal<{ content: Lesson; index: number; isLed?: boolean } | null>(null);

/** What the workspace on screen was built by, as long as the student has not changed it. */
let built: { commands: string[]; id?: string; revision: number } | null = null;
let wanted = 0;

async function build({ commands }: LessonStep): Promise<void> {
  const keys = commands.map((command) => JSON.stringify(command));
  const { id, revision, ply, line } = viewer.summary;
  const intact = built && built.id === id && built.revision === revision && ply === line.length;
  const done =
    built && intact && built.commands.every((key, index) => key === keys[index])
      ? built.commands.length
      : 0;
  for (const { route, body } of commands.slice(done)) {
    if (route === "workspaces") {
      await create(body as NewWorkspace);
    } else {
      const summary = await change<Summary>(route, body);
      await (route === "iterate"
        ? viewer.extend(summary, { iteration: viewer.wanted.value })
        : viewer.open(summary));
    }
  }
  built = { commands: keys, id: viewer.summary.id, revision: viewer.summary.revision };
}

async function show(content: Lesson, index: number): Promise<void> {
  const step = content.steps[index];
  if (!step) return;
  engineSide.value = "none";
  await build(step);
  await viewer.show({ iteration: step.iteration, phase: step.phase ?? undefined });
  tab.value = step.tab;
  lesson.value = { content, index };
}

function fetchLesson(name: string): Promise<Lesson> {
  return patiently(get<Lesson>(`lessons/${encodeURIComponent(name)}`));
}

/** Show the words of the teacher's lesson step, or none; the search on screen is the teacher's. */
export async function followLesson(name: string | null, index: number): Promise<void> {
  const now = lesson.value;
  if (!name) {
    lesson.value = null;
  } else if (now?.content.name !== name || now.index !== index) {
    const content = now?.content.name === name ? now.content : await fetchLesson(name);
    tab.value = content.steps[index]?.tab ?? "step";
    lesson.value = { content, index, isLed: true };
  }
}

export async function openLesson(name: string, index = 0): Promise<void> {
  const content = await fetchLesson(name);
  wanted = Math.min(index, content.steps.length - 1);
  await show(content, wanted);
}

export function nextLesson(): LessonEntry | undefined {
  return lessons.value[
    lessons.value.findIndex(({ name }) => name === lesson.value?.content.name) + 1
  ];
}

/** Past its last step comes the next lesson, or the end. */
export function turnPage(by: 1 | -1): void {
  void perform(async (alive) => {
    const content = lesson.value?.content;
    if (!content || lesson.value?.isLed) return;
    wanted = Math.max(0, wanted + by);
    const following = nextLesson();
    if (wanted < content.steps.length) await show(content, wanted);
    else if (following) await openLesson(following.name);
    else lesson.value = null;
    await playPhase(alive);
  });
}
