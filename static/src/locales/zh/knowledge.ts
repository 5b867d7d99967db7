import type { knowledge as english } from "../en/knowledge";
import { whole } from "../numbers";

export const knowledge: typeof english = {
  aboutOwnPolicy: "从那里起，按游戏自己的策略一直走到终局。",
  aboutCut: (depth) => `从那里起最多走 ${whole(depth)} 步，然后用经验法则评判局面。`,
  ownRunning: (leaf) => `从 ${leaf} 起，由游戏自己的模拟策略选择走法。这些走法都不会加入树中。`,
  cutRunning: (leaf, depth) =>
    `从 ${leaf} 起，模拟最多走 ${whole(depth)} 步。这些走法都不会加入树中。`,
  ownEnd: (moves, outcome) => `按游戏自己的策略走了 ${whole(moves)} 步后，模拟结束：${outcome}。`,
  cutEnd: (moves, value) =>
    `${moves ? `模拟在 ${whole(moves)} 步后被截断` : "一步也不走"}。启发函数对该局面的估值是：${value}。`,
  cutResult: (value) => `截断：${value}`,
  cutHere: "截断",
  estimatedResult: "估值或和局",
  codeCut: (depth) => `returns = heuristic(leaf 再走 ${whole(depth)} 步)`,
  lessonSides: ["这种搜索", "另一方"],

  aboutScore: "询问这个类，该状态值多少。",
  expandProposed: (parent, move, left) =>
    `${parent}的一个未尝试的提议成为新节点：${move}。还剩 ${whole(left)} 个。`,
  expandDeadEnd: (leaf) => `这个类在${leaf}之后没有任何提议，所以这条路线到此为止。`,
  simulateScore: (leaf, value) => `这个类给${leaf}的评分是 ${value}。它代替了模拟。`,
  stripScore: (value) => `这个类的评分：${value}`,
  codeScore: "returns = score(leaf)",
  wholeText: "完整文本",
  callsMade: (count) => `已调用 ${whole(count)} 次`,
  awaitingAnswer: (seconds) => `正在等待回答… ${whole(seconds)} 秒`,
  callLimit: "每次运行的调用上限",
  callLimitHelp: "调用这么多次后运行就会停止。留空表示不限。",
  notACallLimit: (typed) => `“${typed}”不是调用次数。可以试试 50。`,
  callsSpent: (count) => `运行已达到 ${whole(count)} 次调用的上限而停止。`,
  answersReach: (count) => `用这个 c，已保存的回答够迭代 ${whole(count)} 次。不会发起调用。`,
};
