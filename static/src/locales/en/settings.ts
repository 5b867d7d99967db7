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
  firstNumberName: "Count from",
  countFrom: (first: number | null) =>
    first === null ? "Count from: work it out" : `Count from: ${first}`,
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
    gumbel: "Gumbel search",
    "gumbel.budget": "Budget",
    "gumbel.considered": "Moves considered",
    "gumbel.scale": "Noise scale",
    "gumbel.c_visit": "Head start",
    "gumbel.c_scale": "Value weight",
    widening: "Progressive widening",
    outcome_widening: "Widening of outcomes",
    "widening.k": "Moves: k",
    "widening.alpha": "Moves: α",
    "outcome_widening.k": "Outcomes: k",
    "outcome_widening.alpha": "Outcomes: α",
    transpositions: "Transpositions",
    graph: "Graph",
    backup: "Backup",
    rollout_policy: "Rollout policy",
    rollout_depth: "Cut off after",
    noise: "Root noise",
    "noise.alpha": "Noise alpha",
    "noise.epsilon": "Noise epsilon",
    batch: "Batch",
    virtual_loss: "Virtual loss",
    expansion: "Children to add",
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
      "Use Q (mean), W (value sum), n (visits), N (the parent's visits), P (prior) and c, with + - * / ^ sqrt ln exp abs min max.",
    first_play:
      "If set, a move that was never visited starts from its parent's value, lowered by up to this much. The more of the likely moves have been tried, the more it is lowered.",
    rave: "Also credit a move with the games in which the same player made it later on.",
    "rave.k":
      "Those games count less as the parent's visits grow. After this many visits, they count as much as the move's own mean.",
    gumbel: "The plan of the knockout among the root's moves.",
    "gumbel.budget": "Iterations after the one that evaluates the root. The search ends there.",
    "gumbel.considered": "At most so many moves, drawn by their priors, enter the first round.",
    "gumbel.scale": "1 draws the moves by their priors; 0 always takes the likeliest.",
    "gumbel.c_visit":
      "Values count for more as visits grow. This many visits are added from the start.",
    "gumbel.c_scale": "How much a move's value counts beside its prior.",
    widening: "A position gets more moves only as its visits grow.",
    outcome_widening: "A move gets more outcomes only as its visits grow.",
    "widening.k": "A position with N visits may have ⌈k·N^α⌉ moves.",
    "widening.alpha": "From 0, a fixed number of moves, to 1, a new move at each visit.",
    "outcome_widening.k": "A move with N visits may have ⌈k·N^α⌉ outcomes.",
    "outcome_widening.alpha": "More outcomes give a truer mean, and a shallower tree.",
    transpositions:
      "When two orders of moves reach one position, their nodes share a mean. To choose Graph, which shares more, switch this off.",
    graph: "Lines that reach the same position share it, and all that was learnt below it.",
    c: "0 always takes the best mean; more spreads the visits.",
    noise: "Mixes random noise into the root's priors, so that unlikely moves get tried.",
    "noise.alpha": "Small values put the noise on a few moves.",
    "noise.epsilon": "The noise's share of each prior, from 0 to 1.",
    batch: "Select this many leaves, and then evaluate them all together.",
    virtual_loss:
      "While a leaf waits for its result, count it as this many losses, so that the next selection goes elsewhere.",
    reuse: "After a move, keep its subtree.",
    rollout_depth:
      "After so many moves a rollout stops, and the game's heuristic judges the position. Leave it empty to play to the end.",
    rollouts: "How many results are averaged per leaf.",
    solver:
      "When the tree shows a win, loss or draw for certain, mark it as proven and search it no further.",
    bug: "Give every node the same player's result, which is the most common MCTS mistake. The opponent then seems to help.",
    temperature: "0 takes the most visited move; 1 follows the visits; more evens them out.",
  },
  /** By their keys: the server's sentences that name settings and options as only the API does. */
  reworded: {
    "settings.puct_needs_all":
      "PUCT ranks untried moves by their priors, but “One child” picks them at random",
    "settings.first_play_uct":
      "UCT tries every move first, whatever its value; choose PUCT or your own formula",
    "settings.first_play_one":
      "with “One child” no unvisited child is ever scored; add all children instead",
    "settings.priors_one":
      "with “One child” the network's priors never reach P; choose “All children”",
    "settings.priors_late":
      "a network gives priors on a leaf's first visit, when there are no children yet to put " +
      "them on; choose “All children”",
    "settings.noise_uct":
      "noise changes priors, which UCT never reads; choose a formula that has them",
    "settings.rollouts_network": "a network plays no rollouts; choose the evaluator “Rollouts”",
    "settings.no_own_policy": "This game has no rollout policy of its own.",
    "settings.policy_network": "a network plays no rollouts; choose the evaluator “Rollouts”",
    "settings.rave_network":
      "RAVE learns from the moves of rollouts, and a network plays none; choose the evaluator " +
      "“Rollouts”",
    "settings.own_units":
      "This game's values are in its own units, and cannot be brought to 0 to 1. Change c instead.",
    "settings.widening_all":
      "widening adds moves one at a time, and this choice adds them all; choose “One child”",
  } as Record<string, string>,
  choices: {
    selection: {
      uct: ["UCT", "Mean plus a bonus that shrinks with visits."],
      puct: ["PUCT", "The bonus is also scaled by each move's prior, as in AlphaZero."],
      formula: ["Your own", "The child with the highest score is chosen."],
      gumbel: ["Gumbel", "A few moves play a knockout for a fixed budget of iterations."],
    },
    rollout_policy: {
      random: [
        "Random",
        "Each legal move is as likely as any other. In Go, though, nobody fills their own eyes, or passes while another move is left.",
      ],
      decisive: ["Decisive", "Take a win in one, else try to stop the opponent's."],
      own: ["The game's own", "The game picks the moves. Connect Four plays near the centre."],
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
      rollout: ["Rollouts", "Play the game on from each leaf. All moves have the same prior."],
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
      sample: [
        "Sample",
        "Draw the move by lot. More visits give a better chance, by how much the temperature says.",
      ],
    },
  },
};
