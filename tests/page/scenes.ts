/** Scenes as the server would send them, made from a list of the moves that each iteration took. */

import * as fc from "fast-check";
import type { Choice, StepRecord, Summary, TreeNode, Update } from "../../static/src/api/types";
import type { Scene } from "../../static/src/state/scenes";

type Some<Whole> = { [Name in keyof Whole]?: Whole[Name] | Some<Whole[Name]> };

/** A record with only the fields that a test needs. */
export function some<Whole>(fields: Some<Whole>): Whole {
  return fields as Whole;
}

export function gameOf({ values, search, ...others }: Some<Summary> = {}): Summary {
  return some<Summary>({
    game: "tic_tac_toe",
    params: {},
    players: 2,
    position: { to_play: 0 },
    layout: { kind: "marks", rows: 3, columns: 3 },
    values: { low: -1, high: 1, scale: 1, has_chance: false, has_rewards: false, ...values },
    search: { evaluator: "rollout", expansion: "one", graph: false, backup: "mean", ...search },
    ...others,
  });
}

export interface Iteration {
  /** It follows these from the root, and stops at the first that adds a node. */
  actions: number[];
  /** For the first player; the second gets the opposite. */
  result: number;
}

function newNode(id: number, parent: TreeNode | null, action: number | null): TreeNode {
  return some<TreeNode>({
    id,
    parent: parent?.id ?? null,
    action,
    player: parent?.to_play ?? 1,
    to_play: parent?.player ?? 0,
    visits: 0,
    value_sum: 0,
    value_sums: [0, 0],
    mean: null,
    prior: null,
    proven: null,
    hidden_children: 0,
    hidden_visits: 0,
    created: id,
    board: [],
  });
}

/** By a node's id, its children by their actions. */
type Families = Map<number, TreeNode>[];

/** The nodes that these actions lead through, as far as they are in the tree. */
function descend(families: Families, node: TreeNode, actions: number[]): TreeNode[] {
  const child = families[node.id]?.get(actions[0] ?? 0);
  return [node, ...(child ? descend(families, child, actions.slice(1)) : [])];
}

function backUp(node: TreeNode, result: number): Update {
  const { id, player, visits, value_sum, value_sums = [] } = node;
  const value = player ? 0 - result : result;
  const first = (value_sums[0] ?? 0) + result;
  node.visits += 1;
  node.value_sum += value;
  node.value_sums = [first, 0 - first];
  node.mean = node.value = node.value_sum / node.visits;
  const before = { node: id, visits, value_sum, value_sums };
  const after = { visits: node.visits, value_sum: node.value_sum };
  return { node: id, player, value, ...after, proven: null, before };
}

function choiceOf(families: Families, { parent, action }: TreeNode): Choice {
  const children = [...(families[parent ?? 0]?.values() ?? [])];
  const candidates = children.map((child) => ({ node: child.id, action: child.action ?? 0 }));
  return some<Choice>({ node: parent ?? 0, chosen: action ?? 0, candidates });
}

/** The scene of the last of these iterations. Iteration k adds the node whose id is k. */
export function sceneAfter(iterations: Iteration[], summary = gameOf(), rolloutMoves = 3): Scene {
  const root = newNode(0, null, null);
  const [nodes, families]: [TreeNode[], Families] = [[root], [new Map()]];
  let [step, path]: [StepRecord | null, TreeNode[]] = [null, [root]];
  for (const { actions, result } of iterations) {
    const known = descend(families, root, actions);
    const [parent, action] = [known.at(-1) ?? root, actions[known.length - 1] ?? 0];
    const leaf = newNode(nodes.length, parent, action);
    path = [...known, leaf];
    const updates = path.toReversed().map((node) => backUp(node, result));
    if (leaf.id === iterations.length) {
      const choices = known.slice(1).map((node) => choiceOf(families, node));
      const moves = Array.from({ length: rolloutMoves }, () => ({ changes: [] }));
      step = some<StepRecord>({
        iteration: leaf.id,
        selection: { path: known.map(({ id }) => id), choices },
        expansion: { parent: parent.id, added: [leaf.id] },
        simulation: { start: leaf.id, source: "rollout", moves, returns: [result, 0 - result] },
        backpropagation: { updates },
        batch: null,
      });
    }
    nodes.push(leaf);
    families.push(new Map());
    families[parent.id]?.set(action, leaf);
  }
  const tree = { nodes, total_nodes: nodes.length, principal_variation: [0] };
  const iteration = iterations.length;
  const place = { summary, searchKey: 1, iteration, shownFor: null };
  return some<Scene>({ ...place, step, tree, treeQuery: {}, path });
}

export function drawn(...lines: number[][]): Iteration[] {
  return lines.map((actions) => ({ actions, result: 0 }));
}

export function stepOf({ step }: Scene): StepRecord {
  if (!step) throw new Error("This scene has no step.");
  return step;
}

/** Searches of up to 40 iterations, in a game with up to 9 moves. */
export const bushySearches = fc.integer({ min: 0, max: 8 }).chain((lastAction) => {
  const iteration = fc.record({
    actions: fc.array(fc.nat(lastAction), { minLength: 6, maxLength: 6 }),
    result: fc.constantFrom(-1, 0, 1),
  });
  return fc.array(iteration, { minLength: 1, maxLength: 40, size: "max" });
});

/** Searches whose last iteration goes up to 30 levels down, past up to 14 moves on each. */
export const deepSearches = fc
  .array(fc.tuple(fc.integer({ min: 1, max: 14 }), fc.nat(13)), {
    minLength: 1,
    maxLength: 30,
    size: "max",
  })
  .map((levels) => {
    const taken = levels.map(([moves, choice]) => choice % moves);
    const lines = levels.flatMap(([moves], depth) =>
      Array.from({ length: moves }, (_, action) => [...taken.slice(0, depth), action]),
    );
    return drawn(...lines, taken);
  });
