import { expect, test } from "vitest";
import {
  activity,
  arrive,
  engineSide,
  holdC,
  type LessonPage,
  replaced,
  seatEngine,
  showLesson,
  tell,
} from "../../static/src/state/activity";
import { gameOf, some } from "./scenes";

const GAME = gameOf({ id: "mine", view_id: "seen", players: 2, revision: 5 });

test("nothing that the user was doing outlives its workspace, unless it is handed on", () => {
  arrive(GAME);
  const idle = activity.value;
  seatEngine(1);
  showLesson(some<LessonPage>({ index: 2 }));
  tell({ result: "0.5" });
  holdC(3);
  arrive(GAME, { engineSide: engineSide.value });
  expect(activity.value).toEqual({ ...idle, engineSide: 1 });
});

test("the engine keeps no seat that the new game lacks, and none in a read-only view", () => {
  arrive({ ...GAME, players: 1 }, { engineSide: 1 });
  expect(engineSide.value).toBe("none");
  arrive({ ...GAME, id: undefined }, { engineSide: 1 });
  expect(engineSide.value).toBe("none");
});

test("Undo forgets a replacement that the workspace never got", () => {
  const version = (id: string, revision: number) => ({ id, revision, ply: 0, iteration: 0 });
  arrive(GAME, { replaced: [version("other", 9), version("mine", 3), version("mine", 5)] });
  expect(replaced.value).toEqual([version("other", 9), version("mine", 3)]);
});
