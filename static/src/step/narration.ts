/** One plain sentence for each frame. */

import type { Candidate, Choice, StepRecord, TreeNode, Update } from "../api/types";
import { type Messages, text } from "../locales";
import { clip } from "../locales/fitting";
import { estimateName, lineName, moveName, outcomeName, playerName } from "../locales/names";
import { exact, fixed, percent, short } from "../locales/numbers";
import { isGiven, isRecomputed, valueText } from "../locales/values";
import { isScored } from "../state/figures";
import { activeNode, type Frame } from "../state/frames";
import { estimateText, resultHolder, soleHolder } from "../state/holders";
import type { Scene } from "../state/scenes";
import { scoreText } from "../ui/Formula";
import { conclusion } from "./conclusion";
import { workedLimit } from "./Limits";

const LONGEST_NAME = 40;
const TRACE_ROUNDING = 0.002;

export function nodeName(scene: Scene, id: number): string {
  const label = scene.path.find((node) => node.id === id)?.label ?? scene.summary.position.name;
  if (typeof label !== "string") return text().theRoot;
  const name = clip(moveName(label), LONGEST_NAME);
  return scene.summary.layout.kind === "prose" ? `“${name}”` : name;
}

/** Set if a node of the path leads to a position that another line reached first. */
export function crossingAt(step: StepRecord | null, node: number) {
  return step?.selection.crossings?.find((each) => each.node === node);
}

/** Why a choice fell as it did, with the child of the best value and how many others tie. */
export function reasonFor({ candidates: all, is_untried, explained }: Choice, winner: Candidate) {
  const candidates = all.filter(({ is_passed_over }) => !is_passed_over);
  const ties = candidates.filter(({ score }) => score === winner.score).length - 1;
  const greedy = candidates.reduce((a, b) => (b.exploit > a.exploit ? b : a), winner);
  const because = <Kind extends keyof Messages["reasons"]>(kind: Kind) => ({ kind, ties, greedy });
  if (is_untried) return because("untried");
  if (candidates.length === 1) return because(all.length === 1 ? "only" : "itsTurn");
  if (winner.score === null && !winner.visits) return because("unvisited");
  if (ties) return because("tie");
  const isOwnValue = candidates.every(({ exploit, value }) => exploit === (value ?? exploit));
  if (explained || !isOwnValue) return because("highest");
  return because(greedy === winner ? "best" : "explore");
}

function drawing(scene: Scene, { node, widening }: Choice, { label, prior }: Candidate): string {
  const t = text();
  const move = nodeName(scene, node);
  if (prior !== null) return t.draws(move, label, percent(prior));
  return widening && widening.children >= widening.allowed
    ? t.drawsEarlier(move, label, workedLimit(widening, scene.summary.search, true))
    : t.simulatorGives(move, label);
}

/** The nodes of the path that chance drew. */
export function outcomesOn({ path }: Scene): TreeNode[] {
  return path.filter((_, depth) => path[depth - 1]?.is_chance);
}

function choosing(scene: Scene, choice: Choice): string {
  const t = text();
  const winner = choice.candidates.find(({ action }) => action === choice.chosen);
  if (!winner) return "";
  const crossing = crossingAt(scene.step, winner.node);
  const known = crossing ? t.leadsToKnown(lineName(crossing.other_line, 6)) : "";
  if (choice.is_chance) return drawing(scene, choice, winner) + known;
  const [player, move] = [playerName(choice.player, scene.summary), moveName(winner.label)];
  const { kind, ties, greedy } = reasonFor(choice, winner);
  if (kind === "untried") return t.addsUntried(player, move) + known;
  const { word } = estimateName(scene.summary);
  const score = scoreText(winner.score, choice);
  const rulesReason = t.fromServer(choice.explained?.reason ?? "");
  const reasons = {
    only: t.becauseOnly,
    itsTurn: t.becauseOfRule(rulesReason),
    unvisited: t.becauseUnvisited,
    tie: t.becauseTie(score, ties),
    highest: rulesReason ? t.becauseOfRule(rulesReason) : t.becauseHighest(score),
    best: t.becauseBest(score, word),
    explore: t.becauseExplore(score, moveName(greedy.label), word),
  };
  return t.picks(player, move) + reasons[kind] + sourceOfQ(winner) + known;
}

function sourceOfQ(child: Candidate): string {
  const t = text();
  const { q, beta, amaf_mean, shared_visits, shared_mean, first_play_q, visits } = child;
  if (q === undefined || child.proven || child.score === null) return "";
  if (beta !== undefined && typeof amaf_mean === "number")
    return t.qFromAmaf(
      fixed(q),
      percent(beta),
      fixed(amaf_mean),
      visits ? fixed(child.value) : null,
    );
  if ((shared_visits ?? 0) > visits)
    return t.qFromPosition(fixed(shared_mean ?? null), shared_visits ?? 0);
  return typeof first_play_q === "number" ? t.qFromParent(fixed(q)) : "";
}

function expanding(scene: Scene, { expansion, simulation, selection }: StepRecord): string {
  const t = text();
  const leaf = nodeName(scene, simulation.start);
  const rule = scene.summary.search.expansion;
  if (!expansion) {
    if (simulation.source === "terminal") return t.expandTerminal(leaf);
    if (simulation.source === "proof") return t.expandProven(leaf);
    if (simulation.is_end) return t.expandDeadEnd(leaf);
    if (rule === "one") return t.expandUnvisited(leaf);
    return rule === "all_after_visit" ? t.expandFirstVisit(leaf) : t.expandAlready(leaf);
  }
  const parent = nodeName(scene, selection.path.at(-1) ?? 0);
  const fresh = scene.path.slice(selection.path.length);
  const drawn = outcomesOn(scene).filter((node) => fresh.includes(node));
  const { samples_moves, samples_outcomes } = scene.summary.traits;
  const outcome = drawn.map(({ label }) => label).join(" ");
  const share = percent(
    drawn.reduce((product, { probability }) => product * (probability ?? 1), 1),
  );
  const count = expansion.added.length - drawn.length;
  const isOutcome = drawn.length > 0 && drawn[0] === fresh[0];
  const limit = expansion.widening;
  const room = limit
    ? t.mayWiden(limit.visits, workedLimit(limit, scene.summary.search, isOutcome), limit.children)
    : "";
  if (isOutcome) {
    const lead = (samples_outcomes ? t.simulatorGivesNew : t.drawsNew)(parent, outcome, share);
    return lead + room + (count ? ` ${t.expandAll(leaf, count)}` : "");
  }
  if (rule === "all") return t.expandAll(parent, count);
  const move = fresh[0] ? nodeName(scene, fresh[0].id) : leaf;
  const addsOne = () => {
    if (samples_moves) return t.addsSampled;
    if (scene.summary.costly) return t.expandProposed;
    return isGiven(scene.summary) ? t.expandNext : t.expandOne;
  };
  const lead =
    rule === "one"
      ? addsOne()(parent, move, expansion.untried.length)
      : t.expandSecondVisit(parent, count, move);
  const then = samples_outcomes ? t.thenSimulates(outcome) : t.thenDraws(outcome, share);
  return lead + room + (drawn.length ? then : "");
}

function simulating(scene: Scene, { simulation }: StepRecord, finished: boolean): string {
  const t = text();
  const { summary } = scene;
  const leaf = nodeName(scene, simulation.start);
  const outcome = outcomeName(simulation.outcomes[0] ?? simulation.returns, summary);
  if (simulation.source === "terminal") {
    const isAllPaid = summary.values.has_rewards && !simulation.returns.some(Boolean);
    return isAllPaid ? t.nothingLeft : t.simulateTerminal(outcome);
  }
  if (simulation.source === "given") {
    const player = simulation.is_typed ? (scene.path.at(-1)?.to_play ?? 0) : resultHolder(scene);
    const value = t.valueFor(short(simulation.returns[player] ?? 0), playerName(player, summary));
    if (simulation.is_typed) return t.givenValue(leaf, value, summary.players);
    const count = simulation.outcomes.length;
    return count > 1 ? t.givenResults(leaf, count, value) : t.givenResult(leaf, value);
  }
  if (simulation.source === "proof") return t.simulateProven(outcome);
  if (simulation.source === "network") {
    const player = scene.path.at(-1)?.to_play ?? 0;
    return t.simulateNetwork(
      leaf,
      valueText(simulation.returns[player] ?? 0, summary),
      playerName(player, summary),
    );
  }
  if (simulation.source === "score")
    return t.simulateScore(leaf, valueText(simulation.returns[0] ?? 0, summary));
  const { rollout_policy: policy, rollout_depth: depth } = summary.search;
  if (finished && simulation.is_cut)
    return t.cutEnd(simulation.moves.length, estimateText(scene, simulation));
  if (!finished && depth !== null) return t.cutRunning(leaf, depth);
  if (policy === "own")
    return finished ? t.ownEnd(simulation.moves.length, outcome) : t.ownRunning(leaf);
  const forced = simulation.moves.filter((move) => move.forced).length;
  if (policy === "decisive")
    return finished
      ? t.decisiveEnd(simulation.moves.length, forced, outcome)
      : t.decisiveRunning(leaf);
  if (!finished) return t.simulateRunning(leaf);
  const end = t.simulateEnd(simulation.moves.length, outcome);
  if (summary.search.rave) return end + t.raveKeeps;
  return simulation.outcomes.length > 1 ? end : end + t.onlyResultKept;
}

/** The G that an update starts from, and whether it adds a reward of its own to that. */
export function returnBelow({ path }: Scene, step: StepRecord, index: number) {
  const { updates } = step.backpropagation;
  const values = updates[index - 1]?.values ?? step.simulation.returns;
  const node = path[updates.length - 1 - index];
  return {
    below: values[updates[index]?.player ?? 0] ?? 0,
    isPaid: node?.id !== 0 && !node?.is_chance,
  };
}

/** G = r + γG with an update's own numbers; null where it has no reward of its own. */
export function workedReturn(scene: Scene, step: StepRecord, index: number): string | null {
  const reward = step.backpropagation.updates[index]?.reward;
  const { below, isPaid } = returnBelow(scene, step, index);
  if (reward === undefined || !isPaid) return null;
  const last = below < 0 ? `(${short(below)})` : short(below);
  return `${short(reward)} + ${exact(scene.summary.values.discount)} × ${last}`;
}

function recomputing(scene: Scene, { node, player, after, recomputed }: Update): string {
  const t = text();
  const { summary, path } = scene;
  const depth = path.findIndex(({ id }) => id === node);
  const moves = recomputed?.terms.filter((term) => term.node !== null) ?? [];
  const best = moves.find((term) => term.node === recomputed?.best);
  const kind = () => {
    if (path[depth]?.is_terminal) return "end";
    if (recomputed?.rule === "proof") return "proof";
    if (!moves.length) return "own";
    if (!path[depth]?.is_chance) return best ? "best" : "mean";
    const hasChances = typeof path[depth + 1]?.probability === "number";
    return summary.search.backup === "bellman" && hasChances ? "likely" : "frequent";
  };
  return (
    t.worth[kind()](nodeName(scene, node), clip(moveName(best?.label ?? ""), LONGEST_NAME)) +
    t.valueNow(
      valueText(after?.values?.[player] ?? null, summary),
      summary.players > 1 ? playerName(player, summary) : null,
    )
  );
}

function backingUp(scene: Scene, step: StepRecord, index: number): string {
  const t = text();
  const update = step.backpropagation.updates[index];
  if (!update) return "";
  if (update.recomputed) return recomputing(scene, update);
  const { summary } = scene;
  const player = playerName(update.player, summary);
  const lead = t.backup(nodeName(scene, update.node), valueText(update.value, summary));
  if (summary.search.bug) return lead + t.backupBug(player);
  const worked = workedReturn(scene, step, index);
  if (worked) return lead + t.backupReward(`G = r + γG = ${worked}`);
  if (summary.values.has_rewards)
    return lead + (update.node ? t.backupChance : t.backupRootRewards);
  if (summary.players === 1) return lead + t.backupAlone;
  if (summary.trace) return lead + (update.node ? t.backupMover : t.backupTraceRoot)(player);
  if (soleHolder(scene) !== null) return lead + t.backupSole(player);
  const isNext = isGiven(summary) ? summary.params.viewpoint === "to_play" : !update.node;
  return lead + (isNext ? t.backupRoot : t.backupMover)(player);
}

/** A trace says what a program did, but not why. */
function retelling(scene: Scene, step: StepRecord, { phase, index }: Frame): string {
  const t = text();
  const leaf = nodeName(scene, step.simulation.start);
  if (phase === "simulate") return t.traceResult(leaf);
  if (phase === "expand")
    return step.expansion
      ? t.traceAdds(leaf, step.expansion.added.length)
      : t.traceAddsNothing(leaf);
  const choice = step.selection.choices[index];
  const taken = choice?.candidates.find(({ action }) => action === choice.chosen);
  if (!choice || !taken) return t.traceStops;
  if (choice.is_chance) return t.traceDraws(nodeName(scene, taken.node));
  const top = choice.candidates.reduce(
    (a, b) => ((b.score ?? 0) > (a.score ?? 0) + TRACE_ROUNDING ? b : a),
    taken,
  );
  const objection =
    top !== taken && isScored(scene.summary, choice)
      ? t.traceOutscored(clip(top.label, LONGEST_NAME))
      : "";
  return t.tracePicks(nodeName(scene, taken.node)) + objection;
}

export function narrate(scene: Scene, frame: Frame | null): string {
  const t = text();
  const { step, summary } = scene;
  if (scene.decision) return conclusion(scene, scene.decision);
  if (!step) {
    if (summary.trace) return summary.iterations ? t.startEmpty : t.finishedTreeNote;
    if (summary.position.returns)
      return t.gameEnded(outcomeName(summary.position.returns, summary, true));
    if (isGiven(summary)) return t.givenStart;
    const kept = summary.line[summary.ply - 1]?.kept_visits;
    return kept ? t.startKept(kept) : t.startEmpty;
  }
  if (!frame) return t.iterationDone(step.iteration);
  if (frame.concealed) {
    const player = playerName(step.selection.choices[frame.index]?.player ?? 0, summary);
    return frame.phase === "select"
      ? t.whichChild(player)
      : (isRecomputed(summary) ? t.whichValue : t.whichFigures)(
          nodeName(scene, activeNode(step, frame)),
        );
  }
  if (summary.trace && frame.phase !== "backup") return retelling(scene, step, frame);
  if (frame.phase === "expand") return expanding(scene, step);
  if (frame.phase === "simulate") return simulating(scene, step, frame.isLast);
  if (frame.phase === "backup") return backingUp(scene, step, frame.index);
  const choice = step.selection.choices[frame.index];
  if (choice) return choosing(scene, choice);
  if (step.expansion?.widening) return t.selectRoom;
  return summary.search.expansion === "one" ? t.selectUntried : t.selectLeaf;
}
