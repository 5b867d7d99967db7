export const advice = {
  farOff: (move: string, gap: string) => `The estimate for ${move} is off by ${gap}: `,
  leafResults: { rollout: "random play", network: "the network's guesses" },
  gapCauses: {
    draws: () => "it rests on the outcomes that chance has drawn so far.",
    mean: (results: string) => `a mean counts exploring moves and ${results}, not just best play.`,
    graph: (results: string) =>
      `a graph shares positions, but its means still count exploring moves and ${results}.`,
    bellman: (results: string) =>
      `Bellman backups take the best move, but in a tree each line relies on ${results} by itself.`,
    graph_bellman: (results: string) =>
      `Bellman backups take the best move tried so far, so one lucky or unlucky result from ${results} can set a whole line's value.`,
  },
  moreIterations: "The remedy is more iterations.",
  remedies: {
    graph: "Compare with a graph of means",
    graph_bellman: "Compare with Graph + Bellman",
  },
  remedyNote: "Runs as many iterations side by side. Your own search stays as it is.",
  trulyWorth: (move: string, value: string, isOptimal: boolean) =>
    `The true value of ${move} is ${value}, and it is ${isOptimal ? "" : "not "}an optimal move.`,
};
