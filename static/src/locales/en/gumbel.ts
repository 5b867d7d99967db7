import { whole } from "../numbers";
import { some } from "./plural";

export const gumbel = {
  halving: {
    about: (used: number, budget: number) =>
      `The moves play a knockout for the search's iterations: ${whole(used)} of ${whole(budget)} are used. After each round the worse half drops out.`,
    scoreIs: "Score = ln(prior) + noise + σ, where σ grows with the move's value.",
    draw: (places: number, moves: number) =>
      `The draw: ${whole(places)} of ${whole(moves)} moves get in`,
    round: (number: number, places: number, visits: number) =>
      `Round ${number}: ${some(places, "move")}, ${some(visits, "visit")}${places > 1 ? " each" : ""}`,
    noise: "Noise",
    value: "Value",
    out: "out",
    more: (count: number) => `${some(count, "more move")} with lower scores.`,
    beats: (winner: string, loser: string, high: string, low: string) =>
      `${winner} scored ${high} and ${loser} ${low}`,
    tie: (winner: string, loser: string) => `${winner} tied with ${loser} and came first in order`,
    lowestDropOut: (count: number) =>
      count === 1
        ? "The move with the lowest score drops out."
        : `The ${whole(count)} moves with the lowest scores drop out.`,
    dropOut: (count: number, why: string) =>
      `${some(count, "move drops", "moves drop")} out. Places are given one visit at a time, and the scores move meanwhile. When the last was given, ${why}.`,
    survives: (winner: string, why: string) => `${winner} survives and is played: ${why}.`,
    improved: "The improved policy",
    aboutImproved:
      "The priors, raised for moves that did well: each is multiplied by exp(σ), and all are scaled to add up to 1. A network would be trained to give these.",
    improvedShare: "Improved",
  },
};
