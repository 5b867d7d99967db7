import { whole } from "../numbers";

export const settings = {
  settings: "Settings",
  search: "Search",
  moreChanged: (count: number) => `More (${count} changed)`,
  apply: "Apply",
  settingsNote:
    "New search settings restart this move's search. New game parameters start a new workspace.",
  notANumber: (name: string, typed: string) =>
    `“${name}”: "${typed}" is not a number that fits here.`,
  quoted: (label: string) => `“${label}”`,
  aboutControl: (label: string, sentence: string) => `“${label}”: ${sentence}`,
  ruledOut: (reason: string) => `Ruled out: ${reason}`,
  optionRuledOut: (choice: string, reason: string) => `“${choice}” is ruled out: ${reason}`,
  params: {
    target: "Target",
    max_moves: "Most moves",
    actions: "Numbers to add",
    chips: "Chips",
    max_take: "Most per move",
    size: "Board size",
    connect: "Row to win",
    komi: "Komi",
    chances: "Arms' chances",
    map: "Map",
    slip: "Slip",
    noise: "Noise of a jump",
    step_reward: "Reward per step",
    discount: "Discount γ",
    horizon: "Most moves",
    outline: "Outline",
    players: "Players",
    results: "Rollouts' results",
    branching: "Moves at a leaf",
    scale: "Scale",
    viewpoint: "Figures count for",
    bounds: "Lowest, highest",
    rewards: "Rewards",
  } as Record<string, string>,
  paramOptions: {
    wins: "Wins, 0 to 1",
    signed: "−1 to 1",
    mover: "Who moved",
    first_player: "Player 1 (MAX)",
    to_play: "Who is to move",
  } as Record<string, string>,
  paramHelp: {
    players: "1 or 2. With one, values are on any scale.",
    results: "In order, for the root's player, with commas.",
    bounds: "Optional: the range of the values.",
    map: "A row a line, up to 64 by 64: S start, . free, # wall, + goal, - pit. You can drop a file here.",
    rewards:
      "Optional: rows of what entering each cell pays, in place of ±1 and the reward per step.",
  } as Record<string, string>,
  rangeHelp: (low: number, high: number) => `From ${whole(low)} to ${whole(high)}.`,
  listHelp: "Numbers, with commas between them.",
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
  firstNumberName: "First number",
  countFrom: (first: number | null) =>
    first === null ? "First number: guess" : `First number: ${first}`,
  pieceToPlace: "Piece to place",
  place: (side: string) => `Place ${side}`,
  sideToMove: "Side to move",
  turnByCount: "Turn by piece count",
  seed: "Seed",
  seedHelp: "The same seed and settings give the same search.",
  setting: {
    selection: "Formula",
    formula: "Score",
    c: "Exploration c",
    first_play: "First play",
    rave: "RAVE",
    "rave.k": "RAVE k",
    widening: "Progressive widening",
    outcome_widening: "Widening of outcomes",
    "widening.k": "Moves: k",
    "widening.alpha": "Moves: α",
    "outcome_widening.k": "Outcomes: k",
    "outcome_widening.alpha": "Outcomes: α",
    transpositions: "Transpositions",
    graph: "Graph",
    backup: "Backup",
    rollout_policy: "Policy",
    noise: "Root noise",
    "noise.alpha": "Noise alpha",
    "noise.epsilon": "Noise epsilon",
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
    formula:
      "Q mean or value, W value sum, n visits, N the parent's visits, P prior, c; + - * / ^, sqrt ln exp abs min max.",
    first_play: "If set, an unvisited child's Q is its parent's, less this times √(prior tried).",
    rave: "A move also counts results in which its player made it later on.",
    "rave.k": "The parent's visits at which that weighs as much as the move's own mean.",
    widening: "A position gets more moves only as its visits grow.",
    outcome_widening: "A move gets more outcomes only as its visits grow.",
    "widening.k": "A position with N visits may have ⌈k·N^α⌉ moves.",
    "widening.alpha": "From 0, a fixed number of moves, to 1, a new move at each visit.",
    "outcome_widening.k": "A move with N visits may have ⌈k·N^α⌉ outcomes.",
    "outcome_widening.alpha": "More outcomes give a truer mean, and a shallower tree.",
    transpositions:
      "Nodes of one position share their mean. Graph shares more; switch this off to choose it.",
    graph: "Lines that reach the same position share it, and all that was learnt below it.",
    c: "0 always takes the best mean; more spreads the visits.",
    noise: "Mixes Dirichlet noise into the root's priors, so that unlikely moves get tried.",
    "noise.alpha": "Small values put the noise on a few moves.",
    "noise.epsilon": "The noise's share of each prior, from 0 to 1.",
    batch: "Leaves selected before they are evaluated together.",
    virtual_loss: "Lost visits that an open descent counts as, to turn the next ones away.",
    reuse: "After a move, keep its subtree.",
    rollouts: "How many results are averaged per leaf.",
    solver: "Backs up proven wins, losses and draws, and searches them no further.",
    bug: "Never flip the viewpoint: the most common MCTS mistake. The opponent seems to cooperate.",
    temperature: "0 takes the most visited move; 1 follows the visits; more evens them out.",
  },
  /** By their keys: the server's sentences that name settings and options as only the API does. */
  reworded: {
    "settings.puct_needs_all":
      "PUCT ranks untried moves by their priors, but this rule picks them at random",
    "settings.first_play_uct":
      "UCT tries every move first, whatever its value; choose PUCT or your own formula",
    "settings.first_play_one":
      "under the rule “One child” no unvisited child is ever scored; choose another rule",
    "settings.priors_one":
      "under the rule “One child” the network's priors never reach P; choose “All children”",
    "settings.priors_late":
      "a network gives priors on a leaf's first visit, when there are no children yet to put " +
      "them on; choose the rule “All children”",
    "settings.noise_uct": "noise changes priors, which UCT never reads; choose PUCT",
    "settings.rollouts_network": "a network plays no rollouts; choose the evaluator “Rollouts”",
    "settings.policy_network": "a network plays no rollouts; choose the evaluator “Rollouts”",
    "settings.rave_network":
      "RAVE learns from the moves of rollouts, and a network plays none; choose the evaluator " +
      "“Rollouts”",
    "settings.own_units":
      "This game's values are in its own units, and cannot be brought to 0 to 1. Change c instead.",
    "settings.widening_all":
      "widening adds moves one at a time, and this rule adds them all; choose “One child”",
  } as Record<string, string>,
  choices: {
    selection: {
      uct: ["UCT", "Mean plus a bonus that shrinks with visits."],
      puct: ["PUCT", "The bonus is also scaled by each move's prior, as in AlphaZero."],
      formula: ["Your own", "The child with the highest score is chosen."],
    },
    rollout_policy: {
      random: ["Random", "Every legal move is as likely."],
      decisive: ["Decisive", "Take a win in one, else try to stop the opponent's."],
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
    backup: {
      mean: ["Mean", "A position is worth the average over its moves, the exploring ones too."],
      bellman: [
        "Bellman",
        "A position is worth as much as its best move. It suits games with chance, together with Graph.",
      ],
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
