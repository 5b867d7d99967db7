import type { variants as english } from "../en/variants";
import { whole } from "../numbers";

export const variants: typeof english = {
  examples: "示例",
  exampleNames: {
    uct: "UCT",
    no_logarithm: "不取对数",
    tuned: "UCB1-Tuned",
    greedy: "贪心",
    alphazero: "AlphaZero 的递增 c",
    leela: "Leela 与 KataGo 的首次访问价值",
  },
  notOnPaper: "这种搜索的得分要用到练习纸上没有的数据。可以改用预测模式。",
  notItsTurn: "未轮到",
  matchBudget: (count) => `有预算的一方在 ${count} 次迭代后停止。`,
  budgetSpent: "迭代预算已经用完，搜索到此结束。",
  becauseOfRule: (reason) => `。${reason}`,
  becauseHighest: (score) => `：它的得分 ${score} 最高。`,
  qFromAmaf: (q, beta, mean, own) =>
    own === null
      ? `它还没被试过，但之后才走这一步的对局均值为 ${mean}，所以它的 Q 是 ${q}。`
      : `它的 Q 是 ${q}，由自身均值 ${own} 和之后才走这一步的对局的均值 ${mean} 混合而成，后者占 ${beta}。`,
  qFromPosition: (mean, visits) =>
    `它的 Q 取自其局面：各条路径共 ${whole(visits)} 次访问，均值 ${mean}。`,
  qFromParent: (q) => `它还没被访问过，Q 取自父节点，为 ${q}。`,
  raveBlend: (k) =>
    `走法有 AMAF 均值 A 时，RAVE 把它的 Q 换成 (1 − β)·Q + β·A，其中 β = √(k / (3N + k))，k = ${k}。`,
  raveHere: (beta) => `Q = (1 − β)·自身 + β·AMAF，β = ${beta}`,
  own: "自身",
  exerciseAmaf: "A 标在该走法的卡片上方。",
  exerciseFirstPlay: (reduction) =>
    `未访问走法的 Q，是该局面对选择一方的价值减去 ${reduction}·√(已访问走法的 P 之和)。`,
  raveKeeps: "RAVE 还会记下是哪些走法带来了这个结果。",
  forced: { win: "取胜", block: "阻止取胜" },
  decisiveRunning: (leaf) =>
    `从 ${leaf} 开始，能一步取胜就取胜，否则设法阻止对方一步取胜，再否则随机走。`,
  decisiveEnd: (moves, forced, outcome) =>
    `走了 ${whole(moves)} 步（其中 ${whole(forced)} 步是为了取胜或阻止对方取胜，标有 !）之后模拟结束：${outcome}。`,
  playGames: (games) => `对弈 ${games} 局`,
  stopMatch: "停止对弈",
  matchNote: "从开局开始，每两局一组：先随机走两步，再交换先后手。",
  matchAloneNote: "两侧各自从头玩每一局，运气相同。",
  matchSides: ["左侧", "右侧"],
  matchMeans: (a, b, left, right, low, high) =>
    `${a}平均回报 ${left}，${b} ${right}（差值的 95% 区间：${low} 到 ${high}）`,
  matchScore: (a, score, low, high) => `${a}得分率 ${score}（95% 区间 ${low} 到 ${high}）`,
  matchTally: (wins, draws, losses) => `：${wins} 胜 ${draws} 和 ${losses} 负`,
};
