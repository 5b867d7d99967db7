/** Whose figures each node shows: on its card, in the sentences and in the tables alike. */

import type { BestMove, Figures, StepRecord, Summary, TreeNode } from "../api/types";
import { text } from "../locales";
import { playerName } from "../locales/names";
import { isGiven, valueText } from "../locales/values";
import type { Scene } from "./scenes";

export interface ShownNode extends TreeNode {
  /** Visits that open descents have added. They count in a `value` that is a mean, not in `visits`. */
  virtual: number;
  /** The same for its position in a graph, by any move. */
  positionVirtual: number;
  /** The player whom `value_sum`, `mean`, `value` and `proven` are for. */
  holder: number;
}

type Seen = Pick<Scene, "summary" | "shownFor">;

/** Whose return the engine keeps at a node. */
export function viewpointOf({ summary }: Pick<Scene, "summary">, node: TreeNode): number {
  return summary.search.bug ? (summary.position.to_play ?? 0) : node.player;
}

/** The one player for whom all nodes are shown, by the user's choice or by a given tree's. */
export function soleHolder({ summary, shownFor }: Seen): number | null {
  if (shownFor !== null && shownFor < summary.players) return shownFor;
  return summary.params.viewpoint === "first_player" ? 0 : null;
}

/** Left to itself, a node is for the player who moved into it, and a game's root for the next. */
export function holderOf(scene: Seen, node: TreeNode): number {
  const { summary } = scene;
  const own = viewpointOf(scene, node);
  const next = node.to_play ?? (node.player + 1) % summary.players;
  if (isGiven(summary))
    return soleHolder(scene) ?? (summary.params.viewpoint === "to_play" ? next : own);
  return soleHolder(scene) ?? (node.id === 0 ? (node.to_play ?? own) : own);
}

/** The player for whom a given tree's listed and chosen results are told. */
export function resultHolder(scene: Seen): number {
  return soleHolder(scene) ?? scene.summary.given?.results_for ?? 0;
}

export function asShown(scene: Seen, node: TreeNode): ShownNode {
  const [own, holder] = [viewpointOf(scene, node), holderOf(scene, node)];
  const value_sum = node.value_sums?.[holder];
  const shown = { ...node, virtual: 0, positionVirtual: 0, holder: own };
  if (holder === own || value_sum === undefined) return shown;
  const mean = node.visits ? value_sum / node.visits : null;
  const value = node.values?.[holder] ?? mean;
  return { ...shown, holder, value_sum, mean, value, proven: node.proofs?.[holder] ?? null };
}

export function sumFor({ value_sum, value_sums }: Figures, holder: number): number {
  return value_sums?.[holder] ?? value_sum;
}

/** In a given tree, what one player gains the other loses. */
export function forTheOther(value: number | null, { values }: Summary): number | null {
  return value === null ? null : values.low + values.high - value;
}

function withUpdatesShown(scene: Scene, step: StepRecord): StepRecord {
  // A bug is about whose results a node gets, so its updates are told as they happened.
  const seen = scene.summary.search.bug ? { ...scene, shownFor: null } : scene;
  const updates = step.backpropagation.updates.map((update, index) => {
    const node = scene.path.at(-1 - index);
    const shown = node && asShown(seen, node);
    if (!shown || shown.holder === update.player) return update;
    const { holder, value_sum, proven } = shown;
    return {
      ...update,
      player: holder,
      value: (update.values ?? step.simulation.returns)[holder] ?? 0,
      reward: update.rewards?.[holder],
      value_sum,
      before: { ...update.before, value_sum: sumFor(update.before, holder) },
      proven: update.proven === null ? null : proven,
    };
  });
  return { ...step, backpropagation: { updates } };
}

function withMovesShown(scene: Scene, ranking: BestMove): BestMove {
  const turned = (value: number | null) => forTheOther(value, scene.summary);
  const children = ranking.children.map((child) => {
    const player = holderOf(scene, child);
    return player === viewpointOf(scene, child)
      ? child
      : { ...child, player, value: turned(child.value), proven: turned(child.proven) };
  });
  return { ...ranking, children };
}

/** A loaded scene as it is to be shown. A trace's record stays its own. */
export function withHolders(loaded: Scene, shownFor: number | null): Scene {
  const scene = { ...loaded, shownFor };
  const { step, summary } = scene;
  if (step && !summary.trace) scene.step = withUpdatesShown(scene, step);
  if (isGiven(summary)) {
    scene.best = withMovesShown(scene, scene.best);
    scene.bestBefore = withMovesShown(scene, scene.bestBefore);
  }
  return scene;
}

/** What the heuristic made of the position at which a rollout was cut, and for whom. */
export function estimateText(scene: Scene, { estimate = [] }: StepRecord["simulation"]): string {
  const { summary } = scene;
  const player = scene.path.at(-1)?.player ?? 0;
  const value = valueText(estimate[player] ?? 0, summary);
  return summary.players > 1 ? text().valueFor(value, playerName(player, summary)) : value;
}
