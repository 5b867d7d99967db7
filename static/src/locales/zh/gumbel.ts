import type { gumbel as english } from "../en/gumbel";
import { whole } from "../numbers";

export const gumbel: typeof english = {
  halving: {
    about: (used, budget) =>
      `各走法用淘汰赛来分配迭代：${whole(budget)} 次中已用 ${whole(used)} 次。每轮结束后，较差的一半被淘汰。`,
    scoreIs: "得分 = ln(先验) + 噪声 + σ，走法的价值越高，σ 越大。",
    draw: (places, moves) => `抽签：${whole(moves)} 个走法中 ${whole(places)} 个入围`,
    round: (number, places, visits) =>
      `第 ${number} 轮：${whole(places)} 个走法，${places > 1 ? "各" : ""}访问 ${whole(visits)} 次`,
    noise: "噪声",
    value: "价值",
    out: "淘汰",
    more: (count) => `另有 ${whole(count)} 个得分更低的走法。`,
    beats: (winner, loser, high, low) => `${winner} 得 ${high}，${loser} 得 ${low}`,
    tie: (winner, loser) => `${winner} 与 ${loser} 得分相同，但顺序在前`,
    lowestDropOut: (count) => `得分最低的 ${whole(count)} 个走法被淘汰。`,
    dropOut: (count, why) =>
      `${whole(count)} 个走法被淘汰。名额随每次访问逐个决定，得分在此期间会有变化。决定最后一个名额时，${why}。`,
    survives: (winner, why) => `${winner} 留到最后，就走这一步：${why}。`,
    improved: "改进后的策略",
    aboutImproved: "每个先验乘以 exp(σ)，再缩放到总和为 1。训练网络时，学的就是这些数。",
    improvedShare: "改进后",
  },
};
