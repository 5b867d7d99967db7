import type { go as english } from "../en/go";

export const go: typeof english = {
  komi: (points) => `贴目 ${points}`,
  captures: (black, white) => `提子：黑 ${black}，白 ${white}`,
  ownership: "形势",
  ownershipHelp: "预计终局时每个点归谁。方块越大，越有把握。",
  winRate: "胜率",
  lead: "目差",
  expectedLead: (player, points) => `网络预计${player}的目差为 ${points}。搜索只看估值，不看目差。`,
  candidates: "搜索的候选着法",
  earlierMove: "后退一手",
  laterMove: "前进一手",
  moveOf: (move, moves) => `第 ${move} 手，共 ${moves} 手`,
  variation: (moves) => `第 ${moves} 手之后的变化`,
};
