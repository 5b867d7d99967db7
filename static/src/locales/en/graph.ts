import { whole } from "../numbers";
import { first, some } from "./plural";

/** Graphs, and values that are worked out from the children. */
export const graph = {
  bestValue: ["Best value", "Can be misled by a move with few visits."],
  likeliestValue: (outcome: string, visits: number, value: string) =>
    `Its most frequent outcome is ${outcome}: ${some(visits, "visit")}, value ${value}.`,
  plainMean: "Mean result",
  moveVisits: "Move's visits",
  positionVisits: "Position's visits",
  legendGraph: "n: move's / position's visits",
  alsoReached: (line: string) => `This position is also reached by ${line}.`,
  shareOfVisits: (own: number, all: number) =>
    `${whole(own)} of its ${some(all, "visit")} came by this move.`,

  addsUntried: (player: string, move: string) => `${first(player)} adds the untried move ${move}.`,
  leadsToKnown: (line: string) => ` It leads to a known position, first reached by ${line}.`,
  untriedNote:
    "Untried moves go first, so nothing is scored here. The position is known, so it needs no rollout: selection goes on from it.",
  positionCount: (visits: string) => `N = ${visits} is the position's visits, by any line.`,
  knownPosition: "a known position",
  withVirtual: (q: string) => `with virtual loss ${q}`,

  aboutRecompute:
    "From the leaf up to the root, work each value out again from the moves below it.",
  recapRecompute: (count: number) => `${some(count, "value")} worked out again, from the leaf up.`,
  worth: {
    own: (node: string) => `No move has been tried after ${node}, so its own result stands.`,
    end: (node: string) => `Nothing follows ${node}, so its own result stands.`,
    best: (node: string, move: string) =>
      `The position at ${node} is worth as much as its best move, ${move}.`,
    mean: (node: string) =>
      `The position at ${node} is worth the mean of its moves' values, weighted by their visits.`,
    likely: (node: string) =>
      `${first(node)} is worth the mean of its outcomes so far, weighted by their probabilities.`,
    frequent: (node: string) =>
      `${first(node)} is worth the mean of its outcomes so far, weighted by their visits.`,
    proof: (node: string) => `The solver has proven the result at ${node}.`,
  },
  valueNow: (value: string, player: string | null) =>
    player ? ` Its value is now ${value} for ${player}.` : ` Its value is now ${value}.`,
  ownResult: "own result",
  proof: "proof",
  moreTerms: (count: number) => `${whole(count)} more`,
  codeKnown: "if its position is known: go on down",
  codeValue: {
    mean: "n += 1; V = (own + Σ n·Q) / (1 + Σ n)",
    bellman: "n += 1; V = max Q of its tried moves",
  },
  codeOutcomes: (weight: string) => `at chance: Q = Σ ${weight}·Q / Σ ${weight}`,
  codeBug: "every Q is for me # bug",

  whichValue: (node: string) => `Predict: what are the new visits and value of ${node}?`,
  newValue: "New value",
  weight: "Weight",
  askedFor: (node: string, visits: number, player: string) =>
    `So far ${node} has ${some(visits, "visit")}. Its value is for ${player}.`,
  rules: {
    best: (player: string) => `V is the value of the move that is best for ${player}.`,
    mean: "V is the weighted mean of these values.",
    proof: (value: string) => `The solver proves V = ${value}.`,
  },
  paidValue: (reward: string, discount: string) =>
    `Its value is r + γV, with r = ${reward} and γ = ${discount}.`,
  workedValue: (visits: string, value: string) => `Visits: ${visits}. Value: ${value}.`,
  exerciseValues: (player: string, holder: string) =>
    `At the root, it is the turn of ${player}. Each node shows its visits n and its value Q, for ${holder}. Folded moves will not be chosen.`,
  exerciseGraph:
    "Cards with the same badge lead to one position. If the move that you add leads to a known position, selection goes on from there, and a table has that line.",
  exerciseTurnOver: "Back up: go on to the next page.",
  backupTitle: (iteration: number) => `Back up: iteration ${whole(iteration)}`,
  exerciseRecompute:
    "Work from the leaf up. Where a value is “?”, use your last answer. The other values and all weights are up to date.",
};
