/**
 * The tree as it stands in the middle of an iteration.
 *
 * The server sends the tree after the iteration. Earlier frames take the step record's own
 * updates back off it; nothing here selects or scores.
 */

import type { BestMove, TreeNode } from "../api/types";
import { type Frame, fullPath, updatesDone } from "./frames";
import type { Scene } from "./viewer";

export interface ShownNode extends TreeNode {
  /** Visits that open descents have added. `mean` includes them, `visits` does not. */
  virtual: number;
}

export function nodesAt(scene: Scene, frame: Frame | null): ShownNode[] {
  const { step, summary } = scene;
  const nodes = scene.tree.nodes.map((node) => ({ ...node, virtual: 0 }));
  if (!step || !frame) return nodes;
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const now = step.iteration;
  const updated = new Set(
    step.backpropagation.updates.slice(0, updatesDone(frame)).map((update) => update.node),
  );
  const own = { iteration: now, path: fullPath(step), returns: step.simulation.returns };
  const descending = frame.phase === "select" || frame.phase === "expand";
  for (const { iteration, path, returns } of step.batch?.descents ?? [own]) {
    for (const id of path) {
      const node = byId.get(id);
      const backedUp =
        frame.phase === "backup" && (iteration === now ? updated.has(id) : iteration < now);
      if (!node || backedUp) continue;
      if (iteration <= now) {
        node.visits -= 1;
        node.value_sum -= returns[viewpointOf(scene, node)] ?? 0;
        if (node.proven_at === iteration) node.proven = null;
      }
      if (!descending || iteration < now) node.virtual += step.batch?.virtual_loss ?? 0;
    }
  }
  for (const node of nodes) {
    const visits = node.visits + node.virtual;
    node.mean = visits ? (node.value_sum + node.virtual * (step.batch?.loss ?? 0)) / visits : null;
    const unevaluated = descending && node.created >= (step.batch?.descents[0]?.iteration ?? now);
    if (unevaluated && summary.search.evaluator === "network") node.prior = null;
  }
  if (frame.phase !== "select") return nodes;
  const expanded = byId.get(step.expansion?.parent ?? -1);
  if (expanded && summary.search.expansion !== "one") expanded.hidden_children = 0;
  return nodes.filter((node) => node.created < now);
}

/** Whose return a node's value is. */
export function viewpointOf({ summary }: Scene, node: TreeNode): number {
  return summary.search.bug ? (summary.position.to_play ?? 0) : node.player;
}

/** The root's table, which changes when backpropagation reaches the root's child. */
export function rankingAt(scene: Scene, frame: Frame | null): BestMove {
  if (!scene.step || !frame) return scene.best;
  const reached = updatesDone(frame) >= Math.max(1, scene.step.backpropagation.updates.length - 1);
  return reached ? scene.best : scene.bestBefore;
}

/** The leaf's board after each rollout move, starting with none. */
export function rolloutBoards(scene: Scene): number[][] {
  let board = scene.path.at(-1)?.board ?? [];
  const boards = [board];
  for (const move of scene.step?.simulation.moves ?? []) {
    board = [...board];
    for (const [cell, content] of move.changes) board[cell] = content;
    boards.push(board);
  }
  return boards;
}
