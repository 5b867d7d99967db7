import type { advice as english } from "../en/advice";

export const advice: typeof english = {
  farOff: (move, gap) => `“${move}”的估计值偏差了 ${gap}：`,
  leafResults: { rollout: "随机走法", network: "网络的猜测" },
  gapCauses: {
    draws: () => "它只依据目前随机抽到的那些结果。",
    mean: (results) => `均值不只计入最优走法，还计入了探索性的走法和${results}。`,
    graph: (results) => `图共用了局面，但它的均值仍然计入探索性的走法和${results}。`,
    bellman: (results) => `贝尔曼回传取最佳走法，但在树中每条路线只能各自依靠${results}。`,
    graph_bellman: (results) =>
      `贝尔曼回传取已试走法中最好的一个，所以${results}中一次偶然的好坏就能决定整条路线的值。`,
  },
  moreIterations: "解决办法是增加迭代次数。",
  remedies: {
    graph: "与使用均值的图搜索并排比较",
    graph_bellman: "与图搜索加贝尔曼回传并排比较",
  },
  remedyNote: "在旁边运行同样多次迭代。你自己的搜索保持不变。",
  trulyWorth: (move, value, isOptimal) =>
    `“${move}”的真值是 ${value}，它${isOptimal ? "" : "不"}是最优走法。`,
};
