/** Which place an address leads to. Whatever would open that place is a mock. */

import { beforeAll, beforeEach, expect, test, vi } from "vitest";
import { ApiError, get } from "../../static/src/api/client";
import type { GameEntry } from "../../static/src/api/types";
import { start } from "../../static/src/app/address";
import { addressIsBehind } from "../../static/src/app/history";
import { follow } from "../../static/src/classroom/follow";
import { pageOf, showPage } from "../../static/src/lessons/lesson";
import { openLink } from "../../static/src/links/opening";
import { text } from "../../static/src/locales";
import { arrive, type LessonPage } from "../../static/src/state/activity";
import { games, view, viewer } from "../../static/src/state/lab";
import { notice } from "../../static/src/state/status";
import { tasks } from "../../static/src/state/tasks";
import { adopt, create } from "../../static/src/state/workspaces";
import { drawn, gameOf, sceneAfter, some } from "./scenes";

vi.mock("../../static/src/api/client", { spy: true });
vi.mock("../../static/src/classroom/follow", { spy: true });
vi.mock("../../static/src/lessons/lesson", { spy: true });
vi.mock("../../static/src/links/opening", { spy: true });
vi.mock("../../static/src/state/workspaces", { spy: true });

const SUMMARY = gameOf({ id: "mine", ply: 2, iterations: 2, line: [] });
const PAGE = some<LessonPage>({ index: 1 });

function until(condition: () => boolean): Promise<unknown> {
  return vi.waitUntil(condition, { interval: 1, timeout: 60_000 });
}

/** Resolves to the notice that the address brings. */
async function visit(hash: string): Promise<string | undefined> {
  const isHeard = new Promise((done) => addEventListener("hashchange", done, { once: true }));
  location.hash = hash;
  await isHeard;
  await until(() => tasks.value === 0);
  return notice.value?.text(text());
}

beforeAll(async () => {
  for (const opener of [adopt, create, follow, showPage]) vi.mocked(opener).mockResolvedValue();
  vi.mocked(openLink).mockResolvedValue(null);
  vi.mocked(pageOf).mockResolvedValue(PAGE);
  games.value = [some<GameEntry>({ name: "nim" })];
  start();
  await visit("#follow=first");
});

beforeEach(() => {
  vi.clearAllMocks();
  vi.mocked(get).mockImplementation(async (_, query) => ({ ...SUMMARY, ...query }));
  notice.value = null;
});

test("an empty address starts the first game", async () => {
  expect(await visit("#")).toBeUndefined();
  expect(create).toHaveBeenCalledExactlyOnceWith({ game: "nim" });
});

test("a workspace opens at the move and the moment that are named", async () => {
  await visit("#w=mine&move=1&iteration=7&phase=backup&index=2");
  const moment = { iteration: 7, phase: "backup", index: 2 };
  expect(adopt).toHaveBeenCalledExactlyOnceWith(
    { ...SUMMARY, ply: 1 },
    expect.objectContaining({ moment, engineSide: "none", variationOf: null }),
  );
});

test("the engine's side, a variation and the view come back, and an address without them ends them", async () => {
  await visit("#w=mine&engine=0&paused=1&from=game&from_move=3&view=overview");
  const variationOf = { id: "game", ply: 3 };
  expect(adopt).toHaveBeenCalledExactlyOnceWith(
    SUMMARY,
    expect.objectContaining({ engineSide: 0, isEnginePaused: true, variationOf }),
  );
  expect(view.value).toBe("shape");
  await visit("#w=mine");
  expect(view.value).toBe("tree");
});

test("a move or a moment that makes no sense gives the latest", async () => {
  await visit("#w=mine&move=9&iteration=-1&phase=rollout");
  const moment = { iteration: SUMMARY.iterations };
  expect(adopt).toHaveBeenCalledExactlyOnceWith(SUMMARY, expect.objectContaining({ moment }));
});

test("an id cannot lead to another route", async () => {
  await visit("#v=../games");
  expect(get).toHaveBeenCalledExactlyOnceWith("views/..%2Fgames");
});

test("a lesson's steps count from 1, and a room is followed", async () => {
  await visit("#lesson=6-reuse&step=2");
  await visit("#follow=room");
  expect(pageOf).toHaveBeenCalledExactlyOnceWith("6-reuse", 1);
  expect(showPage).toHaveBeenCalledExactlyOnceWith(PAGE);
  expect(follow).toHaveBeenCalledExactlyOnceWith("room");
});

test("a link's keys are ignored beside a workspace's id, with a warning", async () => {
  expect(await visit("#w=mine&game=go&seed=1")).toContain("game, seed");
  expect(adopt).toHaveBeenCalledOnce();
  expect(openLink).not.toHaveBeenCalled();
});

test("a workspace that is gone gives way to a new one, but not in an embed", async () => {
  vi.mocked(get).mockRejectedValue(new ApiError("not_found", "There is no such workspace."));
  await visit("#w=gone&embed=1");
  expect([notice.value?.isError, vi.mocked(create).mock.calls]).toEqual([true, []]);
  expect(await visit("#w=gone")).toBe(text().workspaceGone);
  expect(create).toHaveBeenCalledOnce();
});

test("a link stays in the bar until the visitor does something, and then gives way", async () => {
  const scene = sceneAfter(drawn([0], [1]), SUMMARY);
  viewer.recording = { first: scene.iteration, scenes: [scene] };
  arrive(SUMMARY);
  vi.mocked(openLink).mockImplementation(() => viewer.open(SUMMARY).then(() => null));
  await visit("#game=nim&iterations=2");
  await until(() => !addressIsBehind.value);
  expect(location.hash).toBe("#game=nim&iterations=2");
  await viewer.show({ iteration: 2, phase: "expand" });
  await until(() => !addressIsBehind.value);
  expect(location.hash).toBe("#w=mine&move=2&iteration=2&phase=expand&index=0");
});
