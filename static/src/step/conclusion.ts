/** The decision in words: what the tree shows of the move, and the rule that chose it. */

import type { Decision, Summary, TreeNode } from "../api/types";
import { isGrid } from "../boards/geometry";
import { text } from "../locales";
import { clip } from "../locales/fitting";
import { estimateName, moveName, playerName, provenResult } from "../locales/names";
import { percent } from "../locales/numbers";
import { signedValue, valueText } from "../locales/values";
import type { Scene } from "../state/scenes";

/** On the scale from -1 to 1: below this, three results in four are losses. */
const BLEAK = -0.5;

/** A part of a paragraph is quoted, to set it off from the sentence around it. */
export function nameOf(node?: TreeNode): string {
  const name = moveName(node?.label ?? "");
  return node?.full_label ? `“${clip(name, 48)}”` : clip(name, 24);
}

export function shareOf(node: TreeNode, { best }: Scene): string {
  return percent(node.visits / best.children.reduce((sum, { visits }) => sum + visits, 0));
}

export function conclusion(scene: Scene, decision: Decision): string {
  const t = text();
  const { reason, chosen_by, best, rivals, loses_in, all_lose_in } = decision;
  const [node, rival] = [best?.line[0], rivals[0]?.line[0]];
  if (!node) return t.undecided;
  const opponent = playerName(1 - node.player, scene.summary);
  const needsRule =
    reason === "figures" ||
    chosen_by === "lot" ||
    chosen_by === "elimination" ||
    (chosen_by === "rule" && reason !== "only");
  const sentences = [
    all_lose_in !== null && t.isLost(opponent, all_lose_in),
    ...whatTheTreeShows(scene, decision, node),
    rival && isPassedOver(scene, decision) && passedOver(scene, rival),
    ...(needsRule ? howItWasChosen(scene, decision, node, rival) : []),
    loses_in !== null && all_lose_in === null && t.moveLoses(nameOf(node), opponent, loses_in),
  ];
  return sentences.filter(Boolean).join(t.betweenSentences);
}

function whatTheTreeShows({ summary }: Scene, decision: Decision, node: TreeNode): string[] {
  const t = text();
  const { reason, best, threats } = decision;
  const [move, opponent] = [nameOf(node), playerName(1 - node.player, summary)];
  if (reason === "wins")
    return [node.is_terminal ? t.winsNow(move) : t.forcesWin(move, best?.wins_in ?? 0, opponent)];
  if (reason === "only") return [t.onlyMove(move)];
  if (reason !== "blocks") return [];
  const others = summary.position.legal_actions.length - 1;
  const after = threats.length === others ? t.anyOther : t.someOthers(threats.length, others);
  const [threat = "", another] = new Set(threats);
  const takesItsCell = isGrid(summary.layout) && !another && threat === node.label;
  const lead = takesItsCell ? t.blocks(move) : t.avoidsLoss(move);
  const saves = lead + t.thenWins(after, opponent, another ? null : moveName(threat));
  return signedValue(node.value ?? 0, summary) < BLEAK
    ? [saves, t.expectsToLose(estimateName(summary).word, valueText(node.value, summary))]
    : [saves];
}

/** Whether the main rival is ahead on its figures, and is held back by a proof that it is worse. */
function isPassedOver({ summary }: Scene, { chosen_by, best, rivals }: Decision): boolean {
  const [node, rival] = [best?.line[0], rivals[0]?.line[0]];
  if (!node || !rival || rival.proven === null) return false;
  const isProvenWorse =
    node.proven === null ? rival.proven === summary.values.low : rival.proven < node.proven;
  return chosen_by === "elimination" || (isProvenWorse && rival.visits > node.visits);
}

function passedOver(scene: Scene, rival: TreeNode): string {
  return text().provenWorse(nameOf(rival), shareOf(rival, scene), proofOf(rival, scene.summary));
}

function proofOf({ proven }: TreeNode, game: Summary): string {
  const [result, figure] = [provenResult(proven ?? 0, game), valueText(proven, game)];
  return result === figure ? text().provenWorth(figure) : result;
}

function howItWasChosen(
  scene: Scene,
  decision: Decision,
  node: TreeNode,
  rival?: TreeNode,
): string[] {
  const t = text();
  const { summary, best } = scene;
  const [move, estimate] = [nameOf(node), estimateName(summary).word];
  const figure = (of: TreeNode) => valueText(of.value, summary, digitsApart(node, rival, summary));
  const own = [move, shareOf(node, scene), estimate, figure(node)] as const;
  const rivals =
    rival && !isPassedOver(scene, decision)
      ? [t.nextBest(nameOf(rival), shareOf(rival, scene), figure(rival))]
      : [];
  // A proven win or loss has a sentence of its own.
  const isToldElsewhere = decision.reason === "wins" || decision.loses_in !== null;
  const proof =
    node.proven === null || isToldElsewhere ? [] : [t.provenAs(move, proofOf(node, summary))];
  switch (decision.chosen_by) {
    case "lot": {
      const chance = best.probabilities[best.children.findIndex(({ id }) => id === node.id)];
      return [t.drawnByLot(move, percent(chance ?? 0)), t.leadsWith(...own), ...rivals, ...proof];
    }
    case "proof":
      return [t.provenBest(move, proofOf(node, summary))];
    case "elimination":
      return [node.visits ? t.leadsTheRest(...own) : t.takesUntried(move), ...proof];
    case "rule":
      return [t.fromServer(decision.rule_reason ?? "")];
    case "tie_break":
      return [...(rival ? tie(scene, node, rival) : []), ...proof];
    case "value":
      return [t.bestEstimate(...own), ...rivals, ...proof];
    default:
      return [t.leadsWith(...own), ...rivals, ...proof];
  }
}

function tie(scene: Scene, node: TreeNode, rival: TreeNode): string[] {
  const t = text();
  const { summary } = scene;
  const [move, estimate] = [nameOf(node), estimateName(summary).word];
  const level =
    summary.search.final_move === "mean"
      ? t.levelOnEstimate(move, nameOf(rival), estimate, valueText(node.value, summary))
      : t.levelOnVisits(move, nameOf(rival), shareOf(node, scene));
  if (node.visits > rival.visits) return [level, t.tieBreaks.visits(move)];
  if ((node.value ?? 0) > (rival.value ?? 0)) return [level, t.tieBreaks.estimate(move, estimate)];
  return [level, node.prior === rival.prior ? t.tieBreaks.order(move) : t.tieBreaks.prior(move)];
}

function digitsApart(node: TreeNode, rival: TreeNode | undefined, game: Summary): number {
  const differ = (digits: number) =>
    valueText(node.value, game, digits) !== valueText(rival?.value ?? null, game, digits);
  return [2, 3, 4].find(differ) ?? 2;
}
