import { whole } from "../numbers";
import { some } from "./plural";

function winFor(opponent: string, moves: number): string {
  if (moves === 0) return `${opponent} wins without another move`;
  return `${opponent} can force a win ${moves > 1 ? `within ${moves} moves` : "in one move"}`;
}

export const decision = {
  decision: "The decision",
  wouldPlay: (move: string, iterations: number) =>
    `After ${some(iterations, "iteration")}: play ${move}`,
  enginePlayed: (move: string, iterations: number) =>
    `The engine played ${move}, after ${some(iterations, "iteration")}`,
  undecided: "No move has been tried yet.",
  winsNow: (move: string) => `${move} wins the game at once.`,
  forcesWin: (move: string, moves: number, opponent: string) =>
    `${move} wins within ${some(moves, "move")}: the tree holds an answer to everything that ${opponent} can do.`,
  onlyMove: (move: string) => `${move} is the only legal move.`,
  blocks: (move: string) => `${move} blocks the immediate threat: `,
  avoidsLoss: (move: string) => `${move} avoids losing at once: `,
  anyOther: "after any other move",
  someOthers: (count: number, all: number) => `after at least ${count} of the ${all} other moves`,
  thenWins: (after: string, opponent: string, reply: string | null) =>
    `${after}, ${opponent} wins ${reply === null ? "at once" : `with ${reply}`}.`,
  expectsToLose: (estimate: string, value: string) =>
    `Even so, the search expects to lose: its ${estimate} is ${value}.`,
  isLost: (opponent: string, moves: number) =>
    `The position is lost: whatever is played, ${winFor(opponent, moves)}.`,
  moveLoses: (move: string, opponent: string, moves: number) =>
    `But ${move} loses: ${winFor(opponent, moves)}.`,
  drawnByLot: (move: string, chance: string) =>
    `${move} was drawn by lot, with a chance of ${chance}.`,
  provenBest: (move: string, result: string) =>
    `The solver has proven that ${move} is ${result}, and that no move is better.`,
  provenAs: (move: string, result: string) => `The solver has proven that ${move} is ${result}.`,
  provenWorth: (value: string) => `worth ${value}`,
  provenWorse: (move: string, share: string, result: string) =>
    `${move} got ${share} of the visits, but the solver has proven that it is ${result}.`,
  leadsTheRest: (move: string, share: string, estimate: string, value: string) =>
    `Of the moves that are left, ${move} comes first, with ${share} of the visits and a ${estimate} of ${value}.`,
  takesUntried: (move: string) => `That leaves only untried moves, and ${move} is one of them.`,
  bestEstimate: (move: string, share: string, estimate: string, value: string) =>
    `${move} has the best ${estimate}, ${value}, from ${share} of the visits.`,
  levelOnVisits: (move: string, rival: string, share: string) =>
    `${move} and ${rival} are level, with ${share} of the visits each.`,
  levelOnEstimate: (move: string, rival: string, estimate: string, value: string) =>
    `${move} and ${rival} are level, each with a ${estimate} of ${value}.`,
  tieBreaks: {
    estimate: (move: string, estimate: string) => `${move} has the better ${estimate}.`,
    visits: (move: string) => `${move} has more visits.`,
    prior: (move: string) => `${move} has the higher prior.`,
    order: (move: string) => `${move} comes first in the list of moves.`,
  },
  betweenSentences: " ",
  leadsWith: (move: string, share: string, estimate: string, value: string) =>
    `${move} got ${share} of the visits, with a ${estimate} of ${value}.`,
  nextBest: (move: string, share: string, value: string) =>
    `Its main rival, ${move}, got ${share}, with ${value}.`,
  lineExpected: "The line that it expects",
  rivals: "The main rivals",
  rivalFigures: (share: string, estimate: string, value: string) =>
    `${share} of visits, ${estimate} ${value}`,
  refutedBy: (opponent: string, reply: string, moves: number) =>
    `${opponent} wins with ${reply}${moves > 1 ? `, within ${moves} moves` : ""}.`,
  answeredBy: (opponent: string, reply: string) => `${opponent} answers ${reply}.`,
  goesOnWith: (move: string) => `It goes on with ${move}.`,
  mostOften: (outcome: string) => `Most often it leads to ${outcome}.`,

  explorationHelp: "Drag to search again with another c. A low c digs deep, and a high one wide.",
  searching: "searching…",
  purpose: "MCTS finds good moves by playing many random games, and following up the best.",
  purposeEvaluated:
    "MCTS finds good moves by having many positions judged, and following up the best.",
  watchIteration: (iteration: number) => `Watch iteration ${whole(iteration)}`,
  symbols: (estimate: string, hasPriors: boolean) =>
    `Q is a move's ${estimate}, n its visits${hasPriors ? ", P its prior" : ""}, and N its parent's visits. c sets the size of the bonus.`,
  noRealChoice: "So far, no choice at the root has depended on both terms of the score.",
  courses: {
    first_class: "First class: start here",
    games: "Games",
    planning: "Planning",
    alphazero: "AlphaZero",
    own: "Your lessons",
  },
  yourMove: "Your move: click the board. The engine then searches, and says why it chose.",
  playAgainst: "Play against it",
  toFirstChoice: "Skip to the first real choice",
};
