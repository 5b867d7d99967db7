import type { decision as english } from "../en/decision";
import { whole } from "../numbers";

function winFor(opponent: string, moves: number): string {
  if (moves === 0) return `${opponent}不用再走就能获胜`;
  return `${opponent}${moves > 1 ? `在 ${moves} 步之内` : "再走一步就"}必胜`;
}

export const decision: typeof english = {
  decision: "结论",
  wouldPlay: (move, iterations) => `迭代 ${whole(iterations)} 次后：走 ${move}`,
  enginePlayed: (move, iterations) => `引擎迭代 ${whole(iterations)} 次后走了 ${move}`,
  undecided: "还没有试过任何走法。",
  winsNow: (move) => `${move} 直接获胜。`,
  forcesWin: (move, moves, opponent) =>
    `${move} 在 ${moves} 步之内必胜：无论${opponent}怎么应，树中都有对策。`,
  onlyMove: (move) => `${move} 是唯一的合法走法。`,
  blocks: (move) => `${move} 堵住了眼前的威胁：`,
  avoidsLoss: (move) => `${move} 避免了立即输棋：`,
  anyOther: "换成任何其他走法",
  someOthers: (count, all) => `其他 ${all} 种走法中至少有 ${count} 种`,
  thenWins: (after, opponent, reply) =>
    `${after}，${opponent}${reply === null ? "都能立即" : `走 ${reply} 就`}获胜。`,
  expectsToLose: (estimate, value) => `即便如此，搜索仍预计会输：其${estimate}为 ${value}。`,
  isLost: (opponent, moves) => `这个局面已经输了：无论怎么走，${winFor(opponent, moves)}。`,
  moveLoses: (move, opponent, moves) => `但 ${move} 会输：${winFor(opponent, moves)}。`,
  drawnByLot: (move, chance) => `${move} 是随机抽中的，抽中的概率为 ${chance}。`,
  provenBest: (move, result) => `求解器已证明 ${move} 的结果是${result}，而且没有更好的走法。`,
  provenAs: (move, result) => `求解器已证明 ${move} 的结果是${result}。`,
  provenWorth: (value) => ` ${value}`,
  provenWorse: (move, share, result) =>
    `${move} 得到 ${share} 的访问，但求解器已证明它的结果是${result}。`,
  leadsTheRest: (move, share, estimate, value) =>
    `在剩下的走法中 ${move} 排第一，得到 ${share} 的访问，${estimate} ${value}。`,
  takesUntried: (move) => `剩下的只有没试过的走法，${move} 是其中之一。`,
  bestEstimate: (move, share, estimate, value) =>
    `${move} 的${estimate}最高，为 ${value}，得到 ${share} 的访问。`,
  levelOnVisits: (move, rival, share) => `${move} 与 ${rival} 持平，各得到 ${share} 的访问。`,
  levelOnEstimate: (move, rival, estimate, value) =>
    `${move} 与 ${rival} 持平，${estimate}都是 ${value}。`,
  tieBreaks: {
    estimate: (move, estimate) => `${move} 的${estimate}更高。`,
    visits: (move) => `${move} 的访问更多。`,
    prior: (move) => `${move} 的先验概率更高。`,
    order: (move) => `${move} 在走法列表中排在前面。`,
  },
  betweenSentences: "",
  leadsWith: (move, share, estimate, value) =>
    `${move} 得到 ${share} 的访问，${estimate} ${value}。`,
  nextBest: (move, share, value) => `主要对手 ${move} 得到 ${share}，为 ${value}。`,
  lineExpected: "预期的后续",
  rivals: "主要的备选走法",
  rivalFigures: (share, estimate, value) => `${share} 的访问，${estimate} ${value}`,
  refutedBy: (opponent, reply, moves) =>
    `${opponent}走 ${reply}，${moves > 1 ? `${moves} 步之内` : "立即"}获胜。`,
  answeredBy: (opponent, reply) => `${opponent}应以 ${reply}。`,
  goesOnWith: (move) => `接着走 ${move}。`,
  mostOften: (outcome) => `最常见的结果是 ${outcome}。`,

  explorationHelp: "拖动即可用另一个 c 重新搜索。c 小则搜得深，c 大则搜得广。",
  searching: "搜索中…",
  purpose: "MCTS 通过大量随机对局来寻找好的走法，并把更多尝试留给表现最好的走法。",
  purposeEvaluated: "MCTS 通过评估大量局面来寻找好的走法，并把更多尝试留给表现最好的走法。",
  watchIteration: (iteration) => `观看第 ${whole(iteration)} 次迭代`,
  symbols: (estimate, hasPriors) =>
    `Q 是一步棋的${estimate}，n 是它的访问次数${hasPriors ? "，P 是它的先验" : ""}，N 是父节点的访问次数。c 决定探索项的大小。`,
  noRealChoice: "到目前为止，根节点上还没有哪次选择同时取决于得分的两项。",
  courses: {
    first_class: "第一课：从这里开始",
    games: "博弈",
    planning: "规划",
    alphazero: "AlphaZero",
    own: "你的课程",
  },
  yourMove: "该你走了：点击棋盘。引擎随后会搜索，并说明它的理由。",
  playAgainst: "和它对弈",
  toFirstChoice: "跳到第一次真正的选择",
};
