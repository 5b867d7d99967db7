import { beforeEach, expect, test } from "vitest";
import { viewer } from "../../static/src/state/lab";
import {
  answered,
  answerWith,
  isNear,
  openChoice,
  tally,
} from "../../static/src/state/predictions";
import { perform } from "../../static/src/state/tasks";
import { drawn, sceneAfter, stepOf } from "./scenes";

/** Asks which of the root's three moves is chosen. It is action 1; null is an infinite score. */
async function ask(scores: (number | null)[]): Promise<void> {
  const scene = sceneAfter(drawn([0], [1], [2], [1, 0]));
  for (const candidate of stepOf(scene).selection.choices[0]?.candidates ?? [])
    candidate.score = scores[candidate.action] ?? null;
  viewer.recording = { first: scene.iteration, scenes: [scene] };
  const moment = { iteration: scene.iteration, phase: "select", concealed: true } as const;
  await viewer.open({ ...scene.summary, iterations: scene.iteration }, moment);
}

async function answer(action: number): Promise<void> {
  answerWith(action);
  await perform(async () => {}); // which waits for the commands before it
}

beforeEach(() => {
  tally.value = { right: 0, asked: 0 };
});

test.each([
  ["the chosen move", [0.5, 0.9, 0.1], 1, true],
  ["a move that ties with it", [0.9, 0.9, 0.1], 0, true],
  ["a move that is just behind", [0.8999, 0.9, 0.1], 0, false],
  ["another move with an infinite score", [null, null, 0.1], 0, true],
  ["a finite score against an infinite one", [null, null, 99], 2, false],
])("%s is judged by its score", async (_, scores, action, isRight) => {
  await ask(scores);
  await answer(action);
  expect(answered.value?.answer).toEqual({ action, isRight });
  expect(tally.value).toEqual({ right: Number(isRight), asked: 1 });
});

test("an answer reveals the choice, and a second one is not counted", async () => {
  await ask([0.5, 0.9, 0.1]);
  await answer(0);
  expect(openChoice()).toBeUndefined();
  await answer(1);
  expect(tally.value).toEqual({ right: 0, asked: 1 });
});

test("a move that is no candidate leaves the question open", async () => {
  await ask([0.5, 0.9, 0.1]);
  await answer(7);
  expect([openChoice()?.node, tally.value.asked]).toEqual([0, 0]);
});

test("a typed figure is right within its slack, on either side", () => {
  expect([0.7, 0.75, 1.25, 1.3].map((typed) => isNear(typed, 1, 0.25))).toEqual([
    ...[false, true, true, false],
  ]);
});
