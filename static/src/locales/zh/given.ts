import type { given as english } from "../en/given";
import { whole } from "../numbers";

export const given: typeof english = {
  editTree: "编辑这棵树",
  nextResult: "下一次模拟的结果",
  resultListed: "结果：先按列表，再随机",
  resultChosen: (outcome) => `结果：${outcome}`,
  resultTyped: "按列表或随机",
  givenStart: "每个子节点上方是它现在的得分。选择阶段会在每一层取最高的。",
  givenResult: (leaf, value) => `从 ${leaf} 不实际对弈。它的模拟结果是给定的：${value}。`,
  givenResults: (leaf, count, value) =>
    `从 ${leaf} 不实际对弈。它的 ${count} 次模拟结果是给定的，均值：${value}。`,
  givenList: (player, results) => `给定的结果（对${player}而言）：${results}`,
  stripGiven: (value, count) =>
    count > 1 ? `${count} 个给定结果的均值：${value}` : `给定的结果：${value}`,
  expandUnvisited: (leaf) => `${leaf} 从未被访问过，所以直接评估它本身。`,
  continueTree: "作为给定的树继续",
  startFrom: "从示例开始：",
  outlineExamples: {
    wins: "胜场与访问",
    first_player: "全按 MAX 计",
    priors: "先验与估值",
    chance: "随机与奖励",
  },
  outlineHelp:
    "每行一个节点，子节点缩进：先写名称，再写“总值/访问次数”或 N= 加 Q=，然后可加 P=（先验）、V=（估值）、chance=、reward=、end=、player=。没有数字的行还不在树中，画成虚线。也可以直接粘贴程序打印的树，或把文件拖到这里。",
  outlinePicture: "读到的树",
  partOfOutline: (shown, all) => `图中只画了 ${whole(all)} 个节点中离根最近的 ${whole(shown)} 个。`,
  valuesAsTyped: "价值属于：按输入的记法",
  givenPriors: "给定的先验",
  nextResultFor: (player) => `下一个结果（${player}视角）`,
  codeUpdateFor: {
    first_player: "访问 += 1; 价值 += 回报[先手]",
    to_play: "访问 += 1; 价值 += 回报[待走方]",
  },
  showLine: "跳到该行",
  endsWith: (result) => `终局 ${result}`,
  nextOutcome: (draw, draws) => (draws > 1 ? `第 ${draw} 个随机结果` : "随机结果"),
  outcomeDrawn: "按概率抽取",
  aboutGiven: "按题目所给，取叶节点的估值或下一个结果。",
  codeGiven: "结果 = 叶节点给定的值",
  givenValue: (leaf, value, players) =>
    `按大纲评估 ${leaf}：${value}${players > 1 ? "（轮到该方走棋）" : ""}。`,
  stripValue: (value) => `给定的估值：${value}`,
  expandNext: (parent, move, left) =>
    `在${parent}，没试过的走法 ${move} 成为新节点，还剩 ${left} 个。`,
  backupSole: (player) => `：这是${player}得到的结果，所有价值都按该方的视角显示。`,
  qForChooser: (player) => `Q 按在此做选择的${player}的视角；卡片上显示的是另一方的价值。`,
  exerciseHolders: {
    game: "从走入该节点一方的视角看；根节点按轮到走棋的一方",
    mover: "从走入该节点一方的视角看",
    first_player: "全按先手的视角。轮到后手选择时，要把先手的每场胜利算作自己的失败",
    to_play:
      "从在该节点轮到走棋一方的视角看。那是做选择一方的对手，所以选择时要把对手的每场胜利算作自己的失败",
  },
};
