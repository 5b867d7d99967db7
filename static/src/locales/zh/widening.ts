import type { widening as english } from "../en/widening";

export const widening: typeof english = {
  timesDrawn: "抽到次数",
  timesOf: (times, all) => `${times} / ${all}`,
  sampledNote: "模拟器不给出概率。一个结果被抽到多少次，就计入多少次。",
  simulatorGives: (move, outcome) =>
    `这里不由谁选择。${move} 之后询问模拟器，再次得到 ${outcome}。`,
  drawsEarlier: (move, outcome, limit) =>
    `${move} 的结果数已达到访问次数允许的上限 ${limit}，所以从已有结果中抽取：${outcome}。`,
  simulatorGivesNew: (move, outcome) => `${move} 之后模拟器首次给出 ${outcome}，它成为新节点。`,
  thenSimulates: (outcome) => `模拟器给出它的第一个结果：${outcome}。`,
  addsSampled: (node, move) => `在${node}抽取一步：${move} 成为新节点。`,
  mayWiden: (visits, limit, children) =>
    `N = ${visits} 时，渐进加宽允许 ${limit} 个子节点，而它原有 ${children} 个。`,
  selectRoom: "根节点还能加入新的走法，所以选择到此为止。",
  limitsTitle: "沿途的渐进加宽：N 次访问允许 ⌈k·N^α⌉ 个子节点",
  limitHas: "原有",
  limitAllows: "允许",
  hasRoom: "未满",
  isFull: "已满",
  moveAxis: "已尝试的走法及其值。圆点越大，访问越多。",
  axisKey: (word) => `横轴：走法。纵轴：${word}。大小：访问次数。`,
  cannotBeExact: "这里算不出真值：本游戏的走法或结果只能抽样，无法列举。搜索给出的值都是估计值。",
  estimatedC: (c, low, high) => `随机走法的回报从 ${low} 到 ${high}，所以本游戏的默认值是 ${c}。`,
  trackPit: "陷阱",
  jumpsLeft: (count) => `还剩 ${count} 跳`,
};
