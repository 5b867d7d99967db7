import { some } from "./plural";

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
  blocks: (move: string) => `${move} blocks: `,
  holdsOut: (move: string) => `${move} holds out: `,
  anyOther: "after any other move",
  someOthers: (count: number, all: number) => `after at least ${count} of the ${all} other moves`,
  thenWins: (after: string, opponent: string, reply: string | null) =>
    `${after}, ${opponent} wins ${reply === null ? "at once" : `with ${reply}`}.`,
  leadsWith: (move: string, share: string, estimate: string, value: string) =>
    `${move} got ${share} of the visits, with a ${estimate} of ${value}.`,
  nextBest: (move: string, share: string, value: string) =>
    ` Its main rival, ${move}, got ${share}, with ${value}.`,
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
  yourMove: "Your move: click the board. The engine then searches, and says why it chose.",
  playAgainst: "Play against it",
  toFirstChoice: "Skip to the first real choice",
};
