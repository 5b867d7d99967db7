/**
 * The tree as it stands in the middle of an iteration.
 *
 * The server sends the tree after the iteration. An earlier frame shows the figures that it gives
 * as `before`, since only the engine knows how a backup changes them. A sum changes only along the
 * path, so the step record has those. A recomputed value can change anywhere, so each node has its own.
 */

import type { BestMove, Choice, Figures, StepRecord, Summary } from "../api/types";
import { isEvaluated, isRecomputed } from "../locales/values";
import { choicesShown, type Frame, updatesDone } from "./frames";
import { asShown, type ShownNode, sumFor, viewpointOf } from "./holders";
import type { Scene } from "./scenes";

/** The figures that a frame shows in place of the final ones. */
function earlierFigures({ summary, tree }: Scene, step: StepRecord, frame: Frame): Figures[] {
  const { updates } = step.backpropagation;
  const done = updatesDone(frame);
  // No descent of a batch is backed up until all of them have their results.
  const batch = frame.phase === "backup" ? null : step.batch;
  if (!isRecomputed(summary))
    return batch?.before ?? updates.slice(done).map(({ before }) => before);
  if (batch) return tree.nodes.flatMap((node) => node.before_batch ?? []);
  if (done === updates.length) return [];
  // An update changes every move to its position, and reads moves that are up to date.
  const updated = new Set(updates.slice(0, done).map(({ node }) => node));
  const positions = new Set(
    tree.nodes.flatMap(({ id, position }) => (updated.has(id) ? (position ?? id) : [])),
  );
  const reached = frame.phase === "backup" ? updates.slice(0, frame.index + 1) : [];
  const read = new Set(
    reached.flatMap(({ recomputed }) => recomputed?.terms.map(({ node }) => node)),
  );
  return tree.nodes.flatMap(({ id, position, before }) =>
    positions.has(position ?? id) || read.has(id) ? [] : (before ?? []),
  );
}

function addVirtualVisits(nodes: ShownNode[], step: StepRecord, frame: Frame): void {
  if (!step.batch) return;
  const { descents, virtual_loss } = step.batch;
  const now = step.iteration;
  const [byMove, byPosition] = [new Map<number, number>(), new Map<number, number>()];
  for (const { iteration, path, positions = [] } of descents) {
    if (isDescending(frame) ? iteration >= now : frame.phase === "backup" && iteration < now)
      continue;
    const open = path.length - (iteration === now ? updatesDone(frame) : 0);
    for (const [counts, ids] of [
      [byMove, path],
      [byPosition, positions],
    ] as const)
      for (const id of ids.slice(0, open)) counts.set(id, (counts.get(id) ?? 0) + virtual_loss);
  }
  for (const node of nodes) {
    node.virtual = byMove.get(node.id) ?? 0;
    node.positionVirtual = byPosition.get(node.position ?? node.id) ?? 0;
  }
}

function isDescending({ phase }: Frame): boolean {
  return phase === "select" || phase === "expand";
}

/**
 * The nodes that exist during selection. In a graph it can add moves and go on through them, and
 * where such a move leads is not known until it has been taken.
 */
function selectedAmong(nodes: ShownNode[], step: StepRecord, frame: Frame): ShownNode[] {
  const { path, choices } = step.selection;
  const made = choicesShown(step, frame);
  const offered = choices.slice(0, made + (frame.concealed ? 1 : 0));
  const known = new Set(offered.flatMap(({ candidates }) => candidates.map(({ node }) => node)));
  const ahead = new Set(path.slice(made + 1));
  const untaken = new Set(
    nodes.flatMap(({ id, visits, virtual }) => (ahead.has(id) && !visits && !virtual ? id : [])),
  );
  const absent = new Set<number | null>();
  for (const node of nodes) {
    const isUnborn = node.created === step.iteration && !known.has(node.id);
    if (isUnborn || absent.has(node.parent) || untaken.has(node.parent ?? -1)) absent.add(node.id);
    if (untaken.has(node.id) || untaken.has(node.other_line?.at(-1)?.id ?? -1))
      node.position = node.other_line = undefined;
    if (untaken.has(node.id)) {
      node.position_visits &&= 0;
      node.positionVirtual = node.hidden_children = node.hidden_visits = 0;
    }
  }
  return nodes.filter(({ id }) => !absent.has(id));
}

export function nodesAt(scene: Scene, frame: Frame | null): ShownNode[] {
  const { step, summary } = scene;
  const nodes = scene.tree.nodes.map((node) => asShown(scene, node));
  if (!step || !frame) return nodes;
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const first = step.batch?.descents[0]?.iteration ?? step.iteration;
  const since = frame.phase === "backup" ? step.iteration : first;
  for (const figures of earlierFigures(scene, step, frame)) {
    const node = byId.get(figures.node);
    if (!node) continue;
    node.visits = figures.visits;
    node.position_visits = figures.position_visits;
    node.value_sum = sumFor(figures, node.holder);
    node.value = figures.values?.[node.holder] ?? null;
    if ((node.proven_at ?? 0) >= since) node.proven = null;
  }
  addVirtualVisits(nodes, step, frame);
  for (const node of nodes) {
    node.mean = node.visits ? node.value_sum / node.visits : null;
    if (!isRecomputed(summary)) {
      // A virtual loss is a loss only for the player whose value the engine keeps there.
      const lost = node.holder === viewpointOf(scene, node) ? node.virtual : 0;
      const visits = node.visits + lost;
      node.value = visits ? (node.value_sum + lost * (step.batch?.loss ?? 0)) / visits : null;
    }
    const unevaluated = isDescending(frame) && node.created >= first;
    if (unevaluated && isEvaluated(summary)) node.prior = null;
  }
  if (frame.phase !== "select") return nodes;
  const expanded = byId.get(step.expansion?.parent ?? -1);
  if (expanded && !expanded.is_chance && summary.search.expansion !== "one")
    expanded.hidden_children = 0;
  return selectedAmong(nodes, step, frame);
}

/** The root's table, which changes when backpropagation reaches the root's child. */
export function rankingAt(scene: Scene, frame: Frame | null): BestMove {
  if (!scene.step || !frame) return scene.best;
  const reached = updatesDone(frame) >= Math.max(1, scene.step.backpropagation.updates.length - 1);
  return reached ? scene.best : scene.bestBefore;
}

/** The root's moves. Where they are sampled: those that were tried, or else a few examples. */
export function rootMoves({ position, traits }: Summary, { children }: BestMove) {
  return traits.samples_moves && children.length
    ? children.map(({ action, label }) => ({ action: action ?? 0, label: label ?? "" }))
    : position.legal_actions.map((action, index) => ({
        action,
        label: position.labels[index] ?? "",
      }));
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

/** False for a draw of chance, for an untried move, and for a trace whose scores are not known. */
export function isScored({ formula }: Summary, choice?: Choice): boolean {
  return formula !== null && !choice?.is_chance && !choice?.is_untried;
}
