/** Predict mode's open question, its last answer, and the count of right ones. */

import { signal } from "@preact/signals";
import type { Choice, Update } from "../api/types";
import type { Frame } from "./frames";
import { viewer } from "./lab";
import { jump } from "./player";
import type { Scene } from "./scenes";

/** Scores that differ by less are a tie. */
const TIE = 1e-9;

export type Answer = { isRight: boolean } & (
  | { action: number; typed?: string }
  | { update: Update }
);

export const answered = signal<{ place: string; answer: Answer } | null>(null);
export const tally = signal({ right: 0, asked: 0 });

export function placeOf({ searchKey, iteration }: Scene, { phase, index }: Frame): string {
  return `${searchKey} ${iteration} ${phase} ${index}`;
}

export function reveal(scene: Scene, frame: Frame, answer: Answer): void {
  answered.value = { place: placeOf(scene, frame), answer };
  tally.value = { right: tally.value.right + Number(answer.isRight), asked: tally.value.asked + 1 };
  void jump({
    iteration: scene.iteration,
    phase: frame.phase,
    index: frame.index,
    isGuarded: true,
  });
}

export function isNear(value: number, truth: number | null, slack: number): boolean {
  return truth === null ? value === Number.POSITIVE_INFINITY : Math.abs(value - truth) <= slack;
}

/** The choice that is being asked for, if any. */
export function openChoice(): Choice | undefined {
  const [step, frame] = [viewer.scene.value?.step, viewer.frame.value];
  return frame?.concealed && frame.phase === "select"
    ? step?.selection.choices[frame.index]
    : undefined;
}

/** From the table, a card or the board. */
export function answerWith(action: number): void {
  const [scene, frame, choice] = [viewer.scene.value, viewer.frame.value, openChoice()];
  const [picked, best] = [action, choice?.chosen].map((wanted) =>
    choice?.candidates.find((each) => each.action === wanted),
  );
  if (!scene || !frame || !picked || !best) return;
  const isRight = isNear(picked.score ?? Number.POSITIVE_INFINITY, best.score, TIE);
  reveal(scene, frame, { action, isRight });
}
