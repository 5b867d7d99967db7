import { whole } from "../numbers";
import { first, some } from "./plural";

export const steps = {
  phases: { select: "Select", expand: "Expand", simulate: "Simulate", backup: "Back up" },
  evaluate: "Evaluate",
  theRoot: "the root",
  overview: "The four phases",
  about: {
    select: "Walk down the tree, each time to the child with the best score.",
    expand: "Where the tree ends, add to it.",
    simulate: "Play random moves from there until the game ends.",
    backup: "Carry the result up to the root, counting it in every node on the way.",
  },
  aboutEvaluate: "Ask the network how good that position is, and which moves look promising.",
  startEmpty:
    "The search repeats four phases. Each round, an iteration, makes its estimates a little better.",
  startKept: (visits: number) =>
    `This search starts from the subtree of the move just played, which already has ${some(visits, "visit")}.`,
  iterationDone: (iteration: number) =>
    `Iteration ${whole(iteration)} is complete. Click a phase to watch it.`,
  recapPath: (moves: string) => `From the root along ${moves}.`,
  recapBackup: (count: number) => `${some(count, "node")} counted the result.`,

  selectUntried:
    "Selection starts at the root and stops there, since the root has a move that was never tried.",
  selectLeaf:
    "Selection starts at the root and stops there, since the root has no children to choose from yet.",
  formulaLater: (estimate: string) =>
    `This score decides once there are children to choose from. Q is a child's ${estimate}, n its visits and N its parent's.`,
  picks: (player: string, move: string) => `${first(player)} picks ${move}`,
  becauseOnly: ", the only move.",
  becauseUnvisited: ": it has never been visited, which makes its score infinite.",
  becauseTie: (score: string, others: number) =>
    `: its score of ${score} ties with ${some(others, "other")}, and of those it was added to the tree first.`,
  becauseBest: (score: string, estimate: string) =>
    `: no child has a better ${estimate}, and its score of ${score} is the highest.`,
  becauseExplore: (score: string, greedy: string, estimate: string) =>
    `: ${greedy} has a better ${estimate}, but the exploration bonus lifts this one to the highest score, ${score}.`,
  levels: "Levels of the path",
  reasons: {
    only: "the only move",
    itsTurn: "its turn",
    unvisited: "never visited",
    tie: "a tie; added first",
    highest: "highest score",
    untried: "untried; added",
    best: "best mean",
    bestValue: "best value",
    explore: "exploring",
  },
  oneOf: (count: number) => `one of ${whole(count)}`,
  scores: "Each child's score",
  exploit: "exploit",
  explore: "explore",
  score: "Score",
  barsFrom: (value: string) => `Bars start at ${value}`,
  showNumbers: "Put this child's numbers in the formula",

  expandOne: (parent: string, move: string, left: number) =>
    `At ${parent}, an untried move is drawn at random: ${move} becomes a new node, and ${left ? whole(left) : "none"} ${left === 1 ? "is" : "are"} left.`,
  expandAll: (parent: string, count: number) =>
    `${first(parent)} gets all its children at once, ${whole(count)} in all, and is itself the leaf to evaluate.`,
  expandSecondVisit: (parent: string, count: number, leaf: string) =>
    `${first(parent)} was visited before, so it now gets ${some(count, "child", "children")}; ${leaf} is the one to evaluate.`,
  expandFirstVisit: (leaf: string) =>
    `This is the first visit to ${leaf}, so it is evaluated as it is; children come with the second.`,
  expandAlready: (leaf: string) =>
    `An earlier descent of this batch ended at ${leaf} too and has already expanded it.`,
  expandTerminal: (leaf: string) => `The game is over at ${leaf}, so there is nothing to add.`,
  expandProven: (leaf: string) =>
    `The solver has proven the result of ${leaf}, so nothing is added below it.`,
  newChildren: (count: number) => some(count, "new child", "new children"),
  untried: (count: number) =>
    count ? `Still untried: ${whole(count)}` : "No move is left untried",

  simulateRunning: (leaf: string) =>
    `From ${leaf}, random moves play the game to its end. None of them is added to the tree.`,
  simulateEnd: (moves: number, outcome: string) =>
    `After ${some(moves, "random move")} the rollout ends: ${outcome}.`,
  onlyResultKept: " Only this result is kept.",
  simulateTerminal: (outcome: string) =>
    `No rollout is needed, since the true result is known: ${outcome}.`,
  simulateProven: (outcome: string) =>
    `No rollout is needed, since the result under best play is proven: ${outcome}.`,
  simulateNetwork: (leaf: string, value: string, player: string) =>
    `The network values ${leaf} at ${value} for ${player}, who is to move there. No rollout is played.`,
  rolloutStrip: (played: number, total: number) =>
    `Rollout, outside the tree: move ${played} of ${total}`,
  skippedMoves: (count: number) => `… ${whole(count)} …`,
  valueFor: (value: string, player: string) => `${value} for ${player}`,
  stripAhead: "The leaf's result is yet to come",
  stripNetwork: (value: string) => `The network says ${value}`,
  stripTrace: (value: string) => `The program's result: ${value}`,
  stripProof: (outcome: string) => `Proven: ${outcome}`,
  stripTerminal: (outcome: string) => `Game over: ${outcome}`,
  returnFor: (player: string) => `Return for ${player}`,
  averagedOver: (count: number) => `The mean of ${count} rollouts, of which the first is shown:`,
  policy: "Policy",

  backup: (node: string, value: string) => `${first(node)} gains a visit and ${value}`,
  backupMover: (player: string) => `: the result for ${player}, who moved into it.`,
  backupRoot: (player: string) => `: the result for ${player}, who is to move there.`,
  backupTraceRoot: (player: string) =>
    `: no move led to it, so the trace counts it for ${player}, who is not to move.`,
  backupAlone: ": with one player, every node gets the same result.",
  backupBug: (player: string) =>
    `: the result for ${player}, whoever moved into it. That is the bug.`,
  gets: "Gets",
  forPlayer: (player: string) => `for ${player}`,

  descentOf: (number: number, count: number) => `Descent ${number} of ${count}.`,
  batchSelect: (earlier: number, loss: number) =>
    earlier
      ? `${whole(earlier)} still waiting for a result, each counted as ${some(loss, "lost visit")} on its dashed path.`
      : "None is waiting for a result yet.",
  batchExpand: (loss: number) =>
    `Its path now takes ${some(loss, "virtual loss", "virtual losses")}, to turn later descents away.`,
  batchSimulate: (count: number) => `All ${count} leaves are evaluated together.`,
  batchBackup: (later: number) =>
    `Its virtual loss is removed; ${later ? `${whole(later)} still waiting` : "none remains"}.`,

  pseudocode: "Pseudocode",
  code: {
    whileExpanded: "while node has no untried move:",
    whileChildren: "while node has children:",
    descend: (formula: string) => `node = child with best ${formula} score`,
    expand: {
      one: "leaf = new child, by an untried move",
      all: "add all children; leaf = node",
      all_after_visit: "if visited: add all children, pick one",
    },
    addVirtual: "add virtual loss; start next descent",
    rollout: (count: number) =>
      count > 1 ? `returns = mean of ${count} rollouts(leaf)` : "returns = rollout(leaf)",
    network: "priors, returns = network(leaf)",
    climb: "for node from leaf up to root:",
    climbBatch: "remove virtual loss; from leaf to root:",
    update: "visits += 1; value += returns[mover]",
    updateBug: "visits += 1; value += returns[me] # bug",
    prove: "if its children decide it: mark proven",
  },
};
