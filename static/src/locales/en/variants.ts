import { whole } from "../numbers";
import { some } from "./plural";

export const variants = {
  examples: "Examples",
  exampleNames: {
    uct: "UCT",
    no_logarithm: "No logarithm",
    tuned: "UCB1-Tuned",
    greedy: "Greedy",
    alphazero: "AlphaZero's growing c",
    leela: "Leela and KataGo's first play",
  } as Record<string, string>,
  notOnPaper: "This search's scores need figures that a worksheet does not show. Try Predict mode.",
  notItsTurn: "not now",
  matchBudget: (count: number) => `A side with a budget stops there, after ${count} iterations.`,
  budgetSpent: "The search stopped because it has used its whole budget of iterations.",
  becauseOfRule: (reason: string) => `. ${reason}`,
  becauseHighest: (score: string) => `: its score of ${score} is the highest.`,
  qFromAmaf: (q: string, beta: string, mean: string, own: string | null) =>
    own === null
      ? ` It is untried, but games that played it later averaged ${mean}, so its Q is ${q}.`
      : ` Its Q, ${q}, blends its own mean, ${own}, with ${mean} from games that played it later. Those count for ${beta}.`,
  qFromPosition: (mean: string, visits: number) =>
    ` Its Q is its position's, ${mean} over ${whole(visits)} visits by any path.`,
  qFromParent: (q: string) => ` Unvisited, it takes a Q of ${q} from its parent.`,
  raveBlend: (k: string) =>
    `Where a move has an AMAF mean A, RAVE turns its Q into (1 − β)·Q + β·A, with β = √(k / (3N + k)) and k = ${k}.`,
  raveHere: (beta: string) => `Q = (1 − β)·own + β·AMAF, β = ${beta}`,
  own: "own",
  exerciseAmaf: "A stands above the move's card.",
  exerciseFirstPlay: (reduction: string) =>
    `For an unvisited move's Q, start from what the position is worth to the player who chooses. Then subtract ${reduction}·√S, where S is the sum of the visited moves' priors.`,
  raveKeeps: " RAVE also notes which moves led to it.",
  forced: { win: "wins", block: "stops a win" },
  decisiveRunning: (leaf: string) =>
    `From ${leaf}, each side takes a win in one, else tries to stop the opponent's, else plays at random.`,
  decisiveEnd: (moves: number, forced: number, outcome: string) =>
    `After ${some(moves, "move")}, ${forced ? whole(forced) : "none"} of them to win or to stop a win (!), the rollout ends: ${outcome}.`,
  playGames: (games: number) => `Play ${games} games`,
  stopMatch: "Stop the match",
  matchNote:
    "Each pair of games begins with the same two random moves, and the sides swap colours.",
  matchAloneNote: "Each side plays every game from its start, with the same luck.",
  matchSides: ["Left", "right"] as [string, string],
  matchMeans: (a: string, b: string, left: string, right: string, low: string, high: string) =>
    `${a} returns ${left} and ${b} ${right} (95% interval of the difference: ${low} to ${high})`,
  matchScore: (a: string, score: string, low: string, high: string) =>
    `${a} scores ${score} (95% interval ${low} to ${high})`,
  matchTally: (wins: number, draws: number, losses: number) =>
    `: ${wins} won, ${draws} drawn, ${losses} lost`,
};
