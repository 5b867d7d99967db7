import { beforeEach, expect, test, vi } from "vitest";
import { ApiError, send, UNREACHABLE } from "../../static/src/api/client";
import { viewer } from "../../static/src/state/lab";
import { answered, answerWith, openChoice, roomQuestion } from "../../static/src/state/predictions";
import { notice } from "../../static/src/state/status";
import { interruptions } from "../../static/src/state/tasks";
import { drawn, sceneAfter } from "./scenes";

vi.mock("../../static/src/api/client", { spy: true });

function sent(): unknown[] {
  return vi.mocked(send).mock.calls.map(([, body]) => (body as { answer: unknown }).answer);
}

function delivered(): Promise<unknown> {
  return vi.waitUntil(() => !answered.value?.isUnsent, { timeout: 60_000 });
}

/** Asks which of the root's three moves is chosen. */
beforeEach(async () => {
  vi.mocked(send).mockReset().mockResolvedValue(null);
  answered.value = roomQuestion.value = notice.value = null;
  const scene = sceneAfter(drawn([0], [1], [2], [1, 0]));
  viewer.recording = { first: scene.iteration, scenes: [scene] };
  const moment = { iteration: scene.iteration, phase: "select", concealed: true } as const;
  await viewer.open({ ...scene.summary, iterations: scene.iteration }, moment);
});

test("an answer reveals the choice, and a second one is not taken", async () => {
  answerWith(0);
  answerWith(2);
  await vi.waitUntil(() => !openChoice());
  answerWith(1);
  expect(answered.value?.action).toBe(0);
});

test("a move that is no candidate leaves the question open", () => {
  answerWith(7);
  expect([openChoice()?.node, answered.value]).toEqual([0, null]);
});

test("in a room an answer reveals nothing, is no command, and can be changed", async () => {
  roomQuestion.value = { room: "class", question: "q" };
  const commands = interruptions.value;
  for (const action of [0, 2]) {
    answerWith(action);
    await delivered();
  }
  expect([sent(), openChoice()?.node, interruptions.value]).toEqual([[[0], [2]], 0, commands]);
});

test("an answer that the network lost is sent again", async () => {
  roomQuestion.value = { room: "class", question: "q" };
  vi.mocked(send).mockRejectedValueOnce(new ApiError(UNREACHABLE, ""));
  answerWith(1);
  await delivered();
  expect(sent()).toEqual([[1], [1]]);
});

test("an answer that came too late is withdrawn, and the student is told", async () => {
  roomQuestion.value = { room: "class", question: "q" };
  vi.mocked(send).mockRejectedValue(new ApiError("question_closed", "Too late."));
  answerWith(1);
  await delivered();
  expect([answered.value, notice.value?.isError]).toEqual([null, true]);
});
