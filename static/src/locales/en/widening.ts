import { some } from "./plural";

export const widening = {
  timesDrawn: "Drawn",
  timesOf: (times: number, all: number) => `${times} of ${all}`,
  sampledNote: "A simulator gives no probabilities. An outcome counts as often as it is drawn.",
  simulatorGives: (move: string, outcome: string) =>
    `Nobody chooses here. After ${move}, the simulator is asked, and gives ${outcome} again.`,
  drawsEarlier: (move: string, outcome: string, limit: string) =>
    `${move} has all the outcomes that its visits allow, ${limit}. So an earlier one is drawn: ${outcome}.`,
  simulatorGivesNew: (move: string, outcome: string) =>
    `After ${move}, the simulator gives ${outcome} for the first time, so it becomes a new node.`,
  thenSimulates: (outcome: string) => ` The simulator gives its first outcome, ${outcome}.`,
  addsSampled: (node: string, move: string) =>
    `A move is drawn at ${node}: ${move} becomes a new node.`,
  mayWiden: (visits: number, limit: string, children: number) =>
    ` With N = ${visits}, widening allows ${limit}, and it had ${some(children, "child", "children")}.`,
  selectRoom: "The root has room for another move, so selection stops there.",
  limitsTitle: "Widening on the way down: N visits allow ⌈k·N^α⌉ children",
  limitHas: "Had",
  limitAllows: "Allowed",
  hasRoom: "room",
  isFull: "full",
  moveAxis: "The moves tried so far, each at its value. A larger dot has more visits.",
  axisKey: (word: string) => `Across: the move. Up: its ${word}. Size: its visits.`,
  cannotBeExact:
    "No true value can be worked out here: this game's moves or outcomes can only be sampled, never listed. The search's own values are estimates.",
  estimatedC: (c: string, low: string, high: string) =>
    ` Random play returned from ${low} to ${high}, so this game's default is ${c}.`,
  trackPit: "pit",
  jumpsLeft: (count: number) => `${some(count, "jump")} left`,
};
