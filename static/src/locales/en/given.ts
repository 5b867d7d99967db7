import { whole } from "../numbers";
import { first } from "./plural";

/** A tree that is typed in from an exercise. */
export const given = {
  editTree: "Edit the tree",
  nextResult: "The next rollout's result",
  resultListed: "Result: listed or random",
  resultChosen: (outcome: string) => `Result: ${outcome}`,
  resultTyped: "listed or random",
  givenStart: "Above each child is its score now. Selection will take the highest at every level.",
  givenResult: (leaf: string, value: string) =>
    `No game is played from ${leaf}. Its rollout's result is given: ${value}.`,
  givenResults: (leaf: string, count: number, value: string) =>
    `No game is played from ${leaf}. Its ${count} rollouts' results are given, and their mean is ${value}.`,
  givenList: (player: string, results: string) => `The given results, for ${player}: ${results}`,
  stripGiven: (value: string, count: number) =>
    count > 1 ? `The mean of ${count} given results: ${value}` : `The given result: ${value}`,
  expandUnvisited: (leaf: string) => `${leaf} has never been visited, so it is evaluated itself.`,
  continueTree: "Continue as a given tree",
  startFrom: "Start from an example:",
  outlineExamples: {
    wins: "Wins and visits",
    first_player: "All wins for MAX",
    priors: "Priors and values",
    chance: "Chance and rewards",
  },
  outlineHelp:
    "A node a line, with its children indented: NAME, then SUM/VISITS or N= with Q=, then any of P= (prior), V= (value), chance=, reward=, end= and player=. A line without figures is not in the tree yet, and is drawn dashed. You can also paste a tree as your program prints it, or drop a file here.",
  outlinePicture: "The tree as it was read",
  partOfOutline: (shown: number, all: number) =>
    `The picture has the ${whole(shown)} of ${whole(all)} nodes that are nearest the root.`,
  valuesAsTyped: "Values for: as typed",
  givenPriors: "The given priors",
  nextResultFor: (player: string) => `Next result, for ${player}`,
  codeUpdateFor: {
    first_player: "visits += 1; value += returns[first]",
    to_play: "visits += 1; value += returns[to_play]",
  } as Record<string, string>,
  showLine: "Show the line",
  endsWith: (result: string) => `end ${result}`,
  nextOutcome: (draw: number, draws: number): string => (draws > 1 ? `Outcome ${draw}` : "Outcome"),
  outcomeDrawn: "by chance",
  aboutGiven: "Take the leaf's value or the next result, as the exercise gives it.",
  codeGiven: "result = the leaf's given value",
  givenValue: (leaf: string, value: string, players: number) =>
    `${first(leaf)} is evaluated as the outline says: ${value}${players > 1 ? ", who is to move there" : ""}.`,
  stripValue: (value: string) => `The given value: ${value}`,
  expandNext: (parent: string, move: string, left: number) =>
    `At ${parent}, the untried move ${move} becomes a new node, and ${left ? whole(left) : "none"} ${left === 1 ? "is" : "are"} left.`,
  backupSole: (player: string) => `: the result for ${player}, for whom all values are shown.`,
  qForChooser: (player: string) =>
    `Q is for ${player}, who chooses here. The cards show another player's values.`,
  exerciseHolders: {
    game: "the player who moved into it; the root's is for the player to move",
    mover: "the player who moved into it",
    first_player:
      "the first player. When the second player chooses, count each of those wins as a loss",
    to_play:
      "the player to move there. That is the opponent of whoever chooses the node, so count each of those wins as a loss",
  },
};
