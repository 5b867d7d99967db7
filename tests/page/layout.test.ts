import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { TreeNode } from "../../static/src/api/types";
import { nodesAt } from "../../static/src/state/figures";
import { frameAt, fullPath, PHASES } from "../../static/src/state/frames";
import { arrange, type Fitted, MARGIN } from "../../static/src/tree/layout/arrange";
import { branchesOf } from "../../static/src/tree/layout/branches";
import { packedTo } from "../../static/src/tree/layout/packed";
import { type Arrangement, type Box, clamp } from "../../static/src/tree/layout/shapes";
import { arrangeTidily } from "../../static/src/tree/layout/tidy";
import { subjectOf } from "../../static/src/tree/subject";
import { bushySearches, deepSearches, drawn, gameOf, sceneAfter, stepOf } from "./scenes";

const SLACK = 1e-6;
const STYLE = { face: "tall", width: 50, height: 80, gap: 20 } as const;

function boxesOf({ cards, stubs, folds, strip }: Arrangement): Box[] {
  return [...cards.values(), ...stubs, ...folds, ...(strip ? [strip] : [])];
}

function overlap(a: Box, b: Box): boolean {
  const across = (a.width + b.width) / 2 - Math.abs(a.x - b.x);
  const down = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return across > SLACK && down > SLACK;
}

function overlapping(boxes: Box[]): [Box, Box][] {
  return boxes.flatMap((a, place) =>
    boxes.slice(place + 1).flatMap((b): [Box, Box][] => (overlap(a, b) ? [[a, b]] : [])),
  );
}

/** Pairs of edges between the same two levels whose ends are in opposite orders. */
function crossing({ links }: Arrangement) {
  return links.filter((a) =>
    links.some((b) => a.to.y === b.to.y && (a.from.x - b.from.x) * (a.to.x - b.to.x) < -SLACK),
  );
}

const games = fc.constantFrom(
  gameOf(),
  gameOf({ layout: { kind: "drop", rows: 6, columns: 7 } }),
  gameOf({ layout: { kind: "nim", rows: 1, columns: 1 } }),
  gameOf({ layout: { kind: "labels", rows: 0, columns: 0 } }),
  gameOf({
    players: 1,
    layout: { kind: "world", rows: 3, columns: 4 },
    values: { has_chance: true, has_rewards: true },
  }),
);

/** A moment of a random search, laid out for a pane between a phone's and a projector's. */
const pictures = fc
  .record({
    iterations: fc.oneof(bushySearches, deepSearches),
    game: games,
    rolloutMoves: fc.nat(60),
    phase: fc.constantFrom(...PHASES),
    index: fc.nat(30),
    width: fc.integer({ min: 320, max: 1400 }),
    height: fc.integer({ min: 300, max: 900 }),
    reading: fc.constantFrom(1, 1.2, 1.4),
  })
  .map(({ iterations, game, rolloutMoves, phase, index, width, height, reading }) => {
    const scene = sceneAfter(iterations, game, rolloutMoves);
    const frame = frameAt(stepOf(scene), phase, index);
    const subject = subjectOf(scene, frame, nodesAt(scene, frame));
    const pane = { width, height };
    return { scene, subject, pane, reading, arranged: arrange(subject, pane, reading) };
  });

function viewOf({ view }: Fitted) {
  if (!view) throw new Error("The drawing was not fitted to its pane.");
  return view;
}

describe("a tree that is fitted to its pane", () => {
  test("has no two boxes that overlap", async () => {
    await fc.assert(
      fc.property(pictures, ({ arranged }) => {
        expect(overlapping(boxesOf(arranged))).toEqual([]);
      }),
    );
  });

  test("lies inside the pane, at no more than the scale for reading", async () => {
    await fc.assert(
      fc.property(pictures, ({ arranged, pane, reading }) => {
        const { scale, middle } = viewOf(arranged);
        const outside = boxesOf(arranged).filter(
          ({ x, y, width, height }) =>
            scale * (Math.abs(x - middle) + width / 2) > pane.width / 2 ||
            scale * (MARGIN + y + height) > pane.height ||
            y < 0,
        );
        expect(outside).toEqual([]);
        expect(scale).toBeLessThanOrEqual(reading);
      }),
    );
  });

  test("has each node of the path once, as a card or in a fold, from the top down", async () => {
    await fc.assert(
      fc.property(pictures, ({ scene, arranged: { cards, folds } }) => {
        const path = fullPath(stepOf(scene));
        const places = [...[...cards].map(([id, { y }]) => ({ ids: [id], y })), ...folds];
        const downwards = places.toSorted((a, b) => a.y - b.y).flatMap(({ ids }) => ids);
        expect(downwards.filter((id) => path.includes(id))).toEqual(path);
        expect([cards.has(0), cards.has(scene.iteration)]).toEqual([true, true]);
      }),
    );
  });

  test("counts in a stub exactly the children and visits that it leaves out", async () => {
    await fc.assert(
      fc.property(pictures, ({ scene, arranged: { cards, stubs, folds } }) => {
        const beforeFolds = folds.map(({ ids }) => scene.tree.nodes[ids[0] ?? 0]?.parent);
        for (const id of [...cards.keys()].filter((each) => !beforeFolds.includes(each))) {
          const left = scene.tree.nodes.filter((node) => node.parent === id && !cards.has(node.id));
          const visits = left.reduce((sum, node) => sum + node.visits, 0);
          const expected = left.length ? [{ count: left.length, visits }] : [];
          expect(stubs.filter(({ parent }) => parent === id)).toMatchObject(expected);
        }
      }),
    );
  });

  test("has a trail from the foot of the leaf to the top of the rollout's strip", async () => {
    await fc.assert(
      fc.property(pictures, ({ scene, arranged: { cards, trail, strip } }) => {
        const leaf = cards.get(scene.iteration);
        expect(trail[0]).toEqual(leaf && { x: leaf.x, y: leaf.y + leaf.height });
        expect(trail.at(-1)?.y).toBe(strip?.y);
      }),
    );
  });

  test("is drawn whole while it is small, and folds a path that is too long", () => {
    const arranged = (lines: number[][]) => {
      const scene = sceneAfter(drawn(...lines));
      return arrange(subjectOf(scene, null, []), { width: 800, height: 500 }, 1);
    };
    const small = arranged([[0], [1], [2], [0, 0], [1, 0], [2, 0]]);
    expect([small.cards.size, small.stubs, small.folds]).toEqual([7, [], []]);
    expect(arranged(Array(60).fill([])).folds).not.toEqual([]);
  });

  test("gives away no later choice while a student predicts one", () => {
    const scene = sceneAfter(drawn([0], [1], [1, 0], [1, 1], [1, 1, 0]));
    const frame = { ...frameAt(stepOf(scene), "select", 0), concealed: true, isGuarded: true };
    const subject = subjectOf(scene, frame, nodesAt(scene, frame));
    const { cards, strip } = arrange(subject, { width: 800, height: 500 }, 1);
    expect([subject.path, cards.has(scene.iteration), strip]).toEqual([[0], false, null]);
  });
});

describe.each([
  ["tidy", undefined],
  ["packed", packedTo(600)],
])("a %s tree", (_, spread) => {
  const arrangements = bushySearches.map((iterations) => {
    const { nodes } = sceneAfter(iterations).tree;
    return { nodes, arranged: arrangeTidily(nodes, { ...STYLE, spread }) };
  });

  test("has no cards that overlap and no edges that cross", async () => {
    await fc.assert(
      fc.property(arrangements, ({ arranged }) => {
        expect([overlapping(boxesOf(arranged)), crossing(arranged)]).toEqual([[], []]);
      }),
    );
  });

  test("has each child a row below its parent, and siblings in the order of their actions", async () => {
    await fc.assert(
      fc.property(arrangements, ({ nodes, arranged: { cards } }) => {
        const placeOf = (id: number) => cards.get(id) ?? { x: Number.NaN, y: Number.NaN };
        for (const { id } of nodes) {
          const children = nodes.filter((node) => node.parent === id);
          children.sort((a, b) => placeOf(a.id).x - placeOf(b.id).x);
          const actions = children.map(({ action }) => action ?? 0);
          expect(actions).toEqual(actions.toSorted((a, b) => a - b));
          for (const child of children)
            expect(placeOf(child.id).y - placeOf(id).y).toBe(STYLE.height + STYLE.gap);
        }
      }),
    );
  });
});

test("packing keeps a family within the sheet, though its parent is at the edge", () => {
  const moves = [0, 1, 2, 3, 4];
  const { nodes } = sceneAfter(drawn(...moves.map((a) => [a]), ...moves.map((a) => [4, a]))).tree;
  const { cards } = arrangeTidily(nodes, { ...STYLE, spread: packedTo(240) });
  // Siblings stand 50 + 0.05 * 60 apart, and the last is at 240 / 2.
  expect([6, 7, 8, 9, 10].map((id) => cards.get(id)?.x)).toEqual([-92, -39, 14, 67, 120]);
});

describe("the overview", () => {
  const size = { width: 636, height: 400 };

  test("gives each branch its share of the visits, inside the pane and below its parent", async () => {
    await fc.assert(
      fc.property(bushySearches, (iterations) => {
        const { nodes } = sceneAfter(iterations).tree;
        const branches = branchesOf(nodes, size);
        expect(branches).toHaveLength(nodes.length);
        for (const { node, parent, share, x, y } of branches) {
          expect(share).toBeCloseTo(node.visits / iterations.length);
          expect(x > 0 && x < size.width && y > (parent?.y ?? 0) && y < size.height).toBe(true);
        }
      }),
    );
  });

  test("spreads the leaves evenly, and puts a parent over the middle of its visits", () => {
    const { nodes } = sceneAfter(drawn([0], [1], [1], [1])).tree;
    const [root, left, right] = branchesOf(nodes, size).map(({ x }) => x);
    expect([left, right]).toEqual([18 + 150, expect.closeTo(18 + 450)]);
    expect(root).toBeCloseTo(18 + (1 * 150 + 3 * 450) / 4);
  });

  test("scales the moves of a shared position to the line that leads to it", () => {
    const nodes = sceneAfter(drawn([0], [0])).tree.nodes;
    const figures: Partial<TreeNode>[] = [
      { visits: 100 },
      { visits: 10, position_visits: 40 },
      { visits: 20 },
    ];
    const shared = nodes.map((node, id) => ({ ...node, ...figures[id] }));
    expect(branchesOf(shared, size).at(-1)?.share).toBeCloseTo((10 / 100) * (20 / 40));
  });
});

test("clamping takes the nearer end, or the middle of a range that is too narrow", () => {
  expect([clamp(5, 0, 10), clamp(-1, 0, 10), clamp(11, 0, 10), clamp(0, 8, 4)]).toEqual([
    5, 0, 10, 6,
  ]);
});
