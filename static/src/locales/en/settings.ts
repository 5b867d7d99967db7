import { whole } from "../numbers";

export const settings = {
  settings: "Settings",
  search: "Search",
  moreChanged: (count: number) => `More (${count} changed)`,
  apply: "Apply",
  settingsNote:
    "New search settings restart this move's search. New game parameters start a new workspace.",
  notANumber: (name: string, typed: string) =>
    `${name}: "${typed}" is not a number that fits here.`,
  params: {
    target: "Target",
    max_moves: "Most moves",
    actions: "Numbers to add",
    chips: "Chips",
    max_take: "Most per move",
    size: "Board size",
    connect: "Row to win",
    komi: "Komi",
  } as Record<string, string>,
  rangeHelp: (low: number, high: number) => `From ${whole(low)} to ${whole(high)}.`,
  listHelp: "Whole numbers, such as 1, 2, 3.",
  startPosition: "Set up a position",
  positionText: "Position",
  positionNote: "This starts a new workspace with the same settings.",
  positionHelp: {
    grid: "Type moves, or the board as rows of X, O and dots, or click the board to place pieces.",
    chess: "Type moves in SAN or UCI, or paste a FEN or a PGN.",
    other: "Type moves as the tree names them.",
  },
  positionExamples: {
    marks: "b2 a1",
    drop: "4453",
    discs: "f5d6c3",
    stones: "h8g9j10, or SGF",
    go: "e5 g7, or SGF",
  } as Record<string, string>,
  readAs: (moves: number, isSetUp: boolean): string => {
    if (!moves) return isSetUp ? "on a set-up board." : "at the usual start.";
    return isSetUp ? "after a set-up board and" : "after";
  },
  firstNumber: "What numbers count from",
  countFrom: (first: number | null) =>
    first === null ? "first_number: guess" : `first_number: count from ${first}`,
  pieceToPlace: "Piece to place",
  place: (side: string) => `Place ${side}`,
  sideToMove: "Side to move",
  turnByCount: "Turn by piece count",
  seed: "Seed",
  seedHelp: "The same seed and settings give the same search.",
  setting: {
    selection: "Formula",
    c: "Exploration c",
    noise: "Root noise",
    alpha: "Noise alpha",
    epsilon: "Noise epsilon",
    batch: "Batch",
    virtual_loss: "Virtual loss",
    expansion: "Rule",
    reuse: "Reuse the tree",
    evaluator: "Evaluator",
    rollouts: "Rollouts",
    value_range: "Value range",
    solver: "Solver",
    bug: "Deliberate bug",
    final_move: "Final move",
    temperature: "Temperature",
  },
  settingHelp: {
    c: "0 always takes the best mean; more spreads the visits.",
    noise: "Mixes Dirichlet noise into the root's priors, so that unlikely moves get tried.",
    alpha: "Small values put the noise on a few moves.",
    epsilon: "The noise's share of each prior, from 0 to 1.",
    batch: "Leaves selected before they are evaluated together.",
    virtual_loss: "Lost visits that an open descent counts as, to turn the next ones away.",
    reuse: "After a move, keep its subtree.",
    rollouts: "Random games averaged per leaf.",
    solver: "Backs up proven wins, losses and draws, and searches them no further.",
    bug: "Never flip the viewpoint: the most common MCTS mistake. The opponent seems to cooperate.",
    temperature: "0 takes the most visited move; 1 follows the visits; more evens them out.",
  },
  choices: {
    selection: {
      uct: ["UCT", "Mean plus a bonus that shrinks with visits."],
      puct: ["PUCT", "The bonus is also scaled by each move's prior, as in AlphaZero."],
    },
    expansion: {
      one: ["One child", "Add one random untried child, and evaluate it."],
      all: ["All children", "Add every child at once, and evaluate the leaf itself."],
      all_after_visit: [
        "All, on second visit",
        "Evaluate a leaf first; next time add every child and evaluate one.",
      ],
    },
    evaluator: {
      rollout: ["Rollouts", "Random play to the end. Priors are uniform."],
      network: ["Network", "A trained network gives a value and priors."],
    },
    value_range: {
      signed: ["−1 to 1", "A loss is −1, a draw 0, a win 1."],
      unit: ["0 to 1", "A draw is 0.5. Values differ half as much, so the same c explores more."],
    },
    final_move: {
      visits: ["Most visits", "The usual choice: a lucky mean has few visits."],
      mean: ["Best mean", "Can be misled by a move with few visits."],
      sample: ["Sample", "Draw in proportion to visits^(1/T)."],
    },
  },
};
