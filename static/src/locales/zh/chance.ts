import type { chance as english } from "../en/chance";
import { whole } from "../numbers";

export const chance: typeof english = {
  moveNames: { up: "上", right: "右", down: "下", left: "左", roll: "掷骰", hold: "停手" },
  luck: "随机",
  drawn: "抽得",
  probability: "概率",
  reward: "奖励",
  outcome: "结果",
  outcomes: "已抽到的结果",
  draws: (move, outcome, share) =>
    `这里不由谁选择。${move}之后随机抽到 ${outcome}，其概率为 ${share}。`,
  drawnNote: "结果按概率抽取，而不是按得分选择。",
  drawsNew: (move, outcome, share) => `${move}之后首次抽到 ${outcome}（${share}），它成为新节点。`,
  thenDraws: (outcome, share) => `它是随机节点，抽到的第一个结果是 ${outcome}（${share}）。`,
  undrawn: (count) => (count ? `尚未抽到：${whole(count)} 个结果` : "所有结果都已抽到过"),
  returnsOutcome: (values) => `回报为 ${values}`,
  nothingLeft: "回合已结束，之后不再有收益。最后一步的奖励标在边上。",
  stripNothingLeft: "回合已结束",
  backupReward: (sum) => `：这一步的奖励加上之后的回报，${sum}。`,
  backupChance: "：随机节点原样取用其结果的值。",
  backupRootRewards: "：从这里开始的回报，与下面那一步得到的相同。",
  rewardIs: (reward, discount, below) =>
    `走到这里的奖励 r = ${reward}。γ = ${discount}，它下方的回报是 ${below}。`,
  passesOn: (below) => `它自己没有奖励。它下方的节点得到了 ${below}。`,
  exerciseDraws: (outcomes) => `在随机节点依次抽到：${outcomes}。`,
  exerciseRewards: (discount, reward) =>
    `每个节点得到 G = r + γG，其中 γ = ${discount}，r 标在它的边上。叶节点的 r 是 ${reward}。`,
  likeliestOutcome: (outcome, visits, mean) =>
    `它最常出现的结果是 ${outcome}：访问 ${whole(visits)} 次，均值 ${mean}。`,
  expectedNote: "有随机性时，这些是期望值。",
  defaultC: (c, low, high) => `本游戏的值从 ${low} 到 ${high}，所以默认值是 ${c}。`,
  codeDraw: "节点 = 最佳子节点或抽到的结果",
  codeReturn: "G = r + γG；访问 += 1；值 += G",

  trueMap: "真值和最优走法",
  cellTitle: (cell, value, best, left, visits) =>
    `还剩 ${whole(left)} 步时，${cell} 的值是 ${value}` +
    (visits === null ? "。" : `（访问 ${whole(visits)} 次）。`) +
    (best.length ? `最佳走法：${best.join("、")}。` : "还没有从这里试过任何走法。"),

  editMap: "编辑地图",
  mapHelp: "先选择要放置的内容，再点击格子。",
  cellKinds: { S: "起点", ".": "空地", "#": "墙", "+": "目标", "-": "陷阱" },
  mapAsText: "粘贴地图或设置奖励",
  mapParts: { near: "附近", whole: "整张地图" },
  mapSize: { rows: "行数", columns: "列数" },
  armsChart: "每个摇臂目前的均值、置信上界和真实概率",
  armKey: { mean: "均值", bound: "上界", real: "真实概率" },
  regret: "遗憾值",
  regretNow: (value) => `目前的遗憾值：${value}`,
  regretNote: "遗憾值是因为没有始终拉最好的摇臂而损失的期望收益。",
};
