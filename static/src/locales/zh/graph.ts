import type { graph as english } from "../en/graph";
import { whole } from "../numbers";

export const graph: typeof english = {
  bestValue: ["价值最高", "可能被访问很少的走法误导。"],
  likeliestValue: (outcome, visits, value) =>
    `它最常出现的结果是 ${outcome}：访问 ${whole(visits)} 次，价值 ${value}。`,
  plainMean: "结果的均值",
  moveVisits: "走法访问次数",
  positionVisits: "局面访问次数",
  legendGraph: "n：走法 / 局面的访问次数",
  alsoReached: (line) => `经由 ${line} 也能到达这个局面。`,
  shareOfVisits: (own, all) => `它的 ${whole(all)} 次访问中，有 ${whole(own)} 次来自这一步。`,

  addsUntried: (player, move) => `${player}加入没试过的走法 ${move}。`,
  leadsToKnown: (line) => `它通向一个已知局面，最早经由 ${line} 到达。`,
  untriedNote: "没试过的走法优先，所以这里不计算得分。局面已知，不需要模拟：选择从它继续往下。",
  positionCount: (visits) => `N = ${visits} 是该局面经各条路线的访问次数。`,
  knownPosition: "已知局面",
  withVirtual: (q) => `计入虚拟损失 ${q}`,

  aboutRecompute: "从叶节点到根节点，根据下面的各走法重新算出每个价值。",
  recapRecompute: (count) => `从叶节点往上，重新算出了 ${count} 个价值。`,
  worth: {
    own: (node) => `${node}之后还没试过任何走法，所以就用它自身的结果。`,
    end: (node) => `${node}之后没有走法了，所以就用它自身的结果。`,
    best: (node, move) => `${node}处局面的价值等于其最佳走法 ${move} 的价值。`,
    mean: (node) => `${node}处局面的价值是各走法价值按访问次数的加权平均。`,
    likely: (node) => `${node}的价值是已出现的各结果按概率的加权平均。`,
    frequent: (node) => `${node}的价值是已出现的各结果按访问次数的加权平均。`,
    proof: (node) => `求解器已经证明了${node}处的结果。`,
  },
  valueNow: (value, player) =>
    player ? `它对${player}的价值现在是 ${value}。` : `它的价值现在是 ${value}。`,
  ownResult: "自身结果",
  proof: "已证明",
  moreTerms: (count) => `另外 ${whole(count)} 项`,
  codeKnown: "若局面已知: 继续往下选择",
  codeValue: {
    mean: "n += 1; V = (自身 + Σ n·Q) / (1 + Σ n)",
    bellman: "n += 1; V = 已试走法中最大的 Q",
  },
  codeOutcomes: (weight) => `随机节点: Q = Σ ${weight}·Q / Σ ${weight}`,
  codeBug: "每个 Q 都按我方算 # 错误",

  whichValue: (node) => `请预测：${node}新的访问次数和价值是多少？`,
  newValue: "新的价值",
  weight: "权重",
  askedFor: (node, visits, player) =>
    `${node}目前访问了 ${whole(visits)} 次。它的价值按${player}的视角。`,
  rules: {
    best: (player) => `V 是对${player}最有利的那步走法的价值。`,
    mean: "V 是这些价值的加权平均。",
    proof: (value) => `求解器证明 V = ${value}。`,
  },
  paidValue: (reward, discount) => `它的价值是 r + γV，其中 r = ${reward}，γ = ${discount}。`,
  workedValue: (visits, value) => `访问次数：${visits}。价值：${value}。`,
  exerciseValues: (player, holder) =>
    `根节点轮到${player}走。每个节点标有访问次数 n 和价值 Q（${holder}）。被折叠的走法不会被选中。`,
  exerciseGraph:
    "标记相同的卡片通向同一个局面。如果你添加的走法通向已知的局面，选择就从那里继续，表中列有这条路线。",
  exerciseTurnOver: "回传：请看下一页。",
  backupTitle: (iteration) => `回传：第 ${whole(iteration)} 次迭代`,
  exerciseRecompute:
    "从叶节点往上算。价值为“?”的地方，用你上一步的答案。其余价值和所有权重都是最新的。",
};
