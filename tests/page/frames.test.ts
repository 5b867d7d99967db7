import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { StepRecord, TreeNode } from "../../static/src/api/types";
import { nodesAt, rankingAt, rolloutBoards } from "../../static/src/state/figures";
import { activeNode, type Frame, frameAt, isPredictable } from "../../static/src/state/frames";
import { momentAfter, type Unit } from "../../static/src/state/player";
import type { Scene } from "../../static/src/state/scenes";
import { bushySearches, drawn, sceneAfter, some, stepOf } from "./scenes";

/** Its last iteration chooses nodes 2 and 3, of which only the first has a sibling, and adds 4. */
const SCENE = sceneAfter(drawn([0], [1], [1, 0], [1, 0, 0]), undefined, 2);
const STEP = stepOf(SCENE);

/** The frames that Next goes through, until it comes to the next iteration. */
function framesOf(step: StepRecord, by: Unit = "level"): Frame[] {
  const frames: Frame[] = [];
  let moment = momentAfter(step.iteration - 1, null, by);
  while (moment.iteration === step.iteration && moment.phase) {
    const frame = frameAt(step, moment.phase, moment.index ?? 0);
    frames.push(frame);
    moment = momentAfter(step.iteration, frame, by);
  }
  return frames;
}

describe("an iteration's frames", () => {
  test("are one for each choice, one to expand, one for each board, and one for each update", () => {
    expect(framesOf(STEP).map((frame) => `${frame.phase} ${activeNode(STEP, frame)}`)).toEqual([
      ...["select 2", "select 3", "expand 4", "simulate 4", "simulate 4", "simulate 4"],
      ...["backup 4", "backup 3", "backup 2", "backup 0"],
    ]);
  });

  test("are one for each phase, when steps go by phase", () => {
    const phases = framesOf(STEP, "phase").map(({ phase }) => phase);
    expect(phases).toEqual(["select", "expand", "simulate", "backup"]);
  });

  test("include a selection at a root that has no children yet", () => {
    const first = stepOf(sceneAfter(drawn([0])));
    const frame = frameAt(first, "select", 0);
    expect([frame.index, frame.isLast, activeNode(first, frame)]).toEqual([0, true, 0]);
  });

  test("end at a phase's last, however large the index", () => {
    expect(frameAt(STEP, "backup", Infinity)).toEqual({ phase: "backup", index: 3, isLast: true });
  });

  test("are worth predicting at a real choice and at the first two updates", () => {
    const asked = framesOf(STEP).filter((frame) => isPredictable(STEP, frame));
    expect(asked.map(({ phase, index }) => `${phase} ${index}`)).toEqual([
      ...["select 0", "backup 0", "backup 1"],
    ]);
  });

  test("stay at the parent while its choice is concealed, and Next then reveals it", () => {
    const frame = { ...frameAt(STEP, "select", 1), concealed: true };
    expect(activeNode(STEP, frame)).toBe(2);
    expect(momentAfter(4, frame, "phase")).toEqual({ iteration: 4, phase: "select", index: 1 });
  });
});

function figuresOf(nodes: TreeNode[]) {
  return nodes.map(({ id, visits, value_sum, mean }) => ({ id, visits, value_sum, mean }));
}

describe("the tree in a frame", () => {
  const searches = fc.tuple(bushySearches, fc.constantFrom(null, 0, 1)).map(([all, shownFor]) => ({
    before: { ...sceneAfter(all.slice(0, -1)), shownFor },
    after: { ...sceneAfter(all), shownFor },
  }));

  test("is the last iteration's during selection, whichever player it is shown for", async () => {
    await fc.assert(
      fc.property(searches, ({ before, after }) => {
        for (const frame of framesOf(stepOf(after)).filter(({ phase }) => phase === "select"))
          expect(figuresOf(nodesAt(after, frame))).toEqual(figuresOf(nodesAt(before, null)));
      }),
    );
  });

  test("gains a visit with each update, from the leaf up, and ends as the server's", async () => {
    await fc.assert(
      fc.property(searches, ({ after }) => {
        const upwards = after.path.toReversed();
        const frames = framesOf(stepOf(after)).filter(({ phase }) => phase !== "select");
        for (const frame of frames) {
          const waiting = upwards.slice(frame.phase === "backup" ? frame.index + 1 : 0);
          const visits = after.tree.nodes.map(
            (node) => node.visits - Number(waiting.includes(node)),
          );
          expect(nodesAt(after, frame).map((node) => node.visits)).toEqual(visits);
        }
        const last = frames.at(-1) ?? null;
        expect(figuresOf(nodesAt(after, last))).toEqual(figuresOf(nodesAt(after, null)));
      }),
    );
  });

  test("shows a node for its mover and the root for the next player, or all for one", () => {
    const scene = sceneAfter([1, 1].map((result) => ({ actions: [0], result })));
    const means = (shownFor: number | null) =>
      nodesAt({ ...scene, shownFor }, null).map(({ mean }) => mean);
    expect([null, 0, 1].map(means)).toEqual([
      [1, 1, -1],
      [1, 1, 1],
      [-1, -1, -1],
    ]);
  });

  test("counts the open descents of a batch as virtual losses", () => {
    const scene = sceneAfter(
      [1, 1, 1].map((result, action) => ({ actions: [action % 2], result })),
    );
    // Iterations 2 and 3 are a batch, which began with one win at node 1.
    const before = [
      { node: 0, visits: 1, value_sum: -1, value_sums: [1, -1] },
      { node: 1, visits: 1, value_sum: 1, value_sums: [1, -1] },
    ];
    const descents = [
      { iteration: 2, path: [0, 2], returns: [] },
      { iteration: 3, path: [0, 1, 3], returns: [] },
    ];
    const step = { ...stepOf(scene), batch: { virtual_loss: 3, loss: -1, descents, before } };
    const at = (phase: Frame["phase"]) => nodesAt({ ...scene, step }, frameAt(step, phase, 9));
    expect(at("expand").map(({ virtual }) => virtual)).toEqual([3, 0, 3, 0]);
    expect(at("simulate").map(({ virtual }) => virtual)).toEqual([6, 3, 3, 3]);
    expect(at("simulate")[1]).toMatchObject({ visits: 1, mean: 1, value: (1 - 3) / (1 + 3) });
    expect(at("backup").map(({ virtual }) => virtual)).toEqual([0, 0, 0, 0]);
  });
});

test("the root's table changes when the backup reaches the root's child", () => {
  const scene = { ...SCENE, ...some<Scene>({ best: { action: 1 }, bestBefore: { action: 0 } }) };
  const changed = framesOf(STEP).filter((frame) => rankingAt(scene, frame) === scene.best);
  expect(changed.map((frame) => activeNode(STEP, frame))).toEqual([2, 0]);
});

test("each board of a rollout is the last with one move's changes", () => {
  const simulation = {
    moves: [
      { changes: [[2, 2]] },
      {
        changes: [
          [0, 0],
          [1, 1],
        ],
      },
    ],
  };
  const scene = { path: [{ board: [1, 0, 0] }], step: { simulation } } as Scene;
  expect(rolloutBoards(scene)).toEqual([
    [1, 0, 0],
    [1, 0, 2],
    [0, 1, 2],
  ]);
});
