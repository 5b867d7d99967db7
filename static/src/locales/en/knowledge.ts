import { whole } from "../numbers";
import { some } from "./plural";

/** Rollouts that use a game's knowledge, and costly classes, which take the place of rollouts. */
export const knowledge = {
  aboutOwnPolicy: "Play on from there until the game ends, by the game's own choice of moves.",
  aboutCut: (depth: number) =>
    `Play at most ${some(depth, "move")} from there, then let a rule of thumb judge the position.`,
  ownRunning: (leaf: string) =>
    `From ${leaf}, the game's own rollout policy picks the moves. None of them is added to the tree.`,
  cutRunning: (leaf: string, depth: number) =>
    `From ${leaf}, the rollout plays at most ${some(depth, "move")}. None of them is added to the tree.`,
  ownEnd: (moves: number, outcome: string) =>
    `After ${some(moves, "move")} by the game's own policy, the rollout ends: ${outcome}.`,
  cutEnd: (moves: number, value: string) =>
    `${moves ? `The rollout is cut off after ${some(moves, "move")}` : "No move is played"}. The heuristic judges that position to be worth ${value}.`,
  cutResult: (value: string) => `Cut: ${value}`,
  cutHere: "cut off",
  estimatedResult: "an estimate or a draw",
  codeCut: (depth: number) => `returns = heuristic(leaf + ${whole(depth)} moves)`,
  lessonSides: ["This search", "the other"] as [string, string],

  aboutScore: "Ask the class what that state is worth.",
  expandProposed: (parent: string, move: string, left: number) =>
    `One of the untried proposals for ${parent} becomes a new node: ${move}. ${left ? whole(left) : "None"} ${left === 1 ? "is" : "are"} left.`,
  expandDeadEnd: (leaf: string) => `The class proposes nothing after ${leaf}, so this line ends.`,
  simulateScore: (leaf: string, value: string) =>
    `The class scores ${leaf} at ${value}. That takes the place of a rollout.`,
  stripScore: (value: string) => `The class's score: ${value}`,
  codeScore: "returns = score(leaf)",
  wholeText: "The whole text",
  callsMade: (count: number) => `${some(count, "call")} so far`,
  awaitingAnswer: (seconds: number) => `Waiting for an answer… ${whole(seconds)} s`,
  callLimit: "Calls per run",
  callLimitHelp: "A run stops after so many calls. Leave this empty for no limit.",
  notACallLimit: (typed: string) => `"${typed}" is not a number of calls. Try 50.`,
  callsSpent: (count: number) => `The run stopped at its limit of ${some(count, "call")}.`,
  answersReach: (count: number) =>
    `With this c, the stored answers last for ${some(count, "iteration")}. No call is made.`,
};
