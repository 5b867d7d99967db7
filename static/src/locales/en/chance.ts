import { some } from "./plural";

export const chance = {
  moveNames: {} as Record<string, string>,
  luck: "chance",
  drawn: "drawn",
  probability: "Probability",
  reward: "Reward",
  outcome: "Outcome",
  outcomes: "The outcomes drawn so far",
  draws: (move: string, outcome: string, share: string) =>
    `Nobody chooses here. After ${move}, chance draws ${outcome}, which has a probability of ${share}.`,
  drawnNote: "An outcome is drawn by its probability, not chosen by a score.",
  drawsNew: (move: string, outcome: string, share: string) =>
    `After ${move}, chance draws ${outcome} (${share}) for the first time, so it becomes a new node.`,
  thenDraws: (outcome: string, share: string) =>
    ` It is a chance node, and ${outcome} (${share}) is drawn as its first outcome.`,
  undrawn: (count: number) =>
    count ? `Not drawn yet: ${some(count, "outcome")}` : "Every outcome has been drawn",
  returnsOutcome: (values: string) => `returns of ${values}`,
  nothingLeft: "The episode is over, so nothing is left to gain. The last reward is on the edge.",
  stripNothingLeft: "The episode is over",
  backupReward: (sum: string) => `: its move's reward and what came after, ${sum}.`,
  backupChance: ": a chance node takes its outcome's value as it is.",
  backupRootRewards: ": the return from here on, as the move below it got.",
  rewardIs: (reward: string, discount: string, below: string) =>
    `The move into it paid r = ${reward}. γ = ${discount}, and the return below it is ${below}.`,
  passesOn: (below: string) => `It has no reward of its own. The node below it got ${below}.`,
  exerciseDraws: (outcomes: string) => `At the chance nodes, these are drawn in turn: ${outcomes}.`,
  exerciseRewards: (discount: string, reward: string) =>
    `A node gets G = r + γG, with γ = ${discount} and r on its edge. The leaf's r is ${reward}.`,
  likeliestOutcome: (outcome: string, visits: number, mean: string) =>
    `Its most frequent outcome is ${outcome}: ${some(visits, "visit")}, mean ${mean}.`,
  expectedNote: "With chance, these are expected values.",
  defaultC: (c: string, low: string, high: string) =>
    ` This game's values run from ${low} to ${high}, so its default is ${c}.`,
  codeDraw: "node = best child, or a drawn outcome",
  codeReturn: "G = r + γG; visits += 1; value += G",

  trueMap: "True values and optimal moves",
  cellTitle: (cell: string, value: string, best: string[], left: number, visits: number | null) =>
    `${cell} is worth ${value} with ${some(left, "move")} left` +
    (visits === null ? "." : `, after ${some(visits, "visit")}.`) +
    (best.length ? ` Best: ${best.join(", ")}.` : " No move has been tried from there."),

  editMap: "Edit the map",
  mapHelp: "Choose what to place, then click the cells.",
  cellKinds: { S: "Start", ".": "Free", "#": "Wall", "+": "Goal", "-": "Pit" },
  mapAsText: "Paste a map, or give rewards",
  mapParts: { near: "Nearby", whole: "Whole map" },
  mapSize: { rows: "Rows", columns: "Columns" },
  armsChart: "Each arm's mean so far, its upper confidence bound, and its true chance",
  armKey: { mean: "mean", bound: "bound", real: "true chance" },
  regret: "Regret",
  regretNow: (value: string) => `Regret so far: ${value}`,
  regretNote: "Regret is the expected pay lost by not always pulling the best arm.",
};
