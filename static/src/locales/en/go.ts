import { some } from "./plural";

export const go = {
  komi: (points: string) => `Komi ${points}`,
  captures: (black: number, white: number) => `Captures: Black ${black}, White ${white}`,
  ownership: "Ownership",
  ownershipHelp: "Whose each point is expected to be at the end. A larger square is surer.",
  winRate: "Win rate",
  lead: "Lead",
  expectedLead: (player: string, points: string) =>
    `It expects a lead of ${points} points for ${player}. The search goes by the value alone.`,
  candidates: "The search's moves",
  earlierMove: "One move back",
  laterMove: "One move on",
  moveOf: (move: number, moves: number) => `Move ${move} of ${moves}`,
  variation: (moves: number) => `A variation after ${some(moves, "move")}`,
};
