import type { settings as english } from "../en/settings";
import { whole } from "../numbers";

export const settings: typeof english = {
  settings: "设置",
  search: "搜索",
  moreChanged: (count) => `更多（已改 ${count} 项）`,
  apply: "应用",
  settingsNote: "修改搜索设置会重新开始这一步的搜索；修改游戏参数会新建工作区。",
  notANumber: (name, typed) => `${name}：“${typed}”不是这里可用的数字。`,
  params: {
    target: "目标",
    max_moves: "最多步数",
    actions: "可加的数",
    chips: "筹码数",
    max_take: "每步最多取",
    size: "棋盘大小",
    connect: "连子数",
    komi: "贴目",
  },
  rangeHelp: (low, high) => `${whole(low)} 到 ${whole(high)}。`,
  listHelp: "整数，例如 1，2，3。",
  startPosition: "摆局面",
  positionText: "局面",
  positionNote: "将以相同的设置新建一个工作区。",
  positionHelp: {
    grid: "输入走法，或用 X、O 和点逐行写出棋盘，也可以点击棋盘摆子。",
    chess: "用 SAN 或 UCI 输入走法，或粘贴 FEN、PGN。",
    other: "按树上的写法输入走法。",
  },
  positionExamples: {
    marks: "b2 a1",
    drop: "4453",
    discs: "f5d6c3",
    stones: "h8g9j10 或 SGF",
    go: "e5 g7 或 SGF",
  },
  readAs: (moves, isSetUp) => {
    if (!moves) return isSetUp ? "（摆出的局面）" : "（初始局面）";
    return isSetUp ? "摆出局面后走了" : "此前走了";
  },
  firstNumber: "数字从几开始计",
  countFrom: (first) =>
    first === null ? "first_number：自动判断" : `first_number：从 ${first} 开始计`,
  pieceToPlace: "要摆的棋子",
  place: (side) => `摆${side}`,
  sideToMove: "轮到哪一方",
  turnByCount: "按子数判断轮次",
  seed: "随机种子",
  seedHelp: "种子和设置相同，搜索就完全相同。",
  setting: {
    selection: "公式",
    c: "探索系数 c",
    noise: "根节点噪声",
    alpha: "噪声 alpha",
    epsilon: "噪声 epsilon",
    batch: "批大小",
    virtual_loss: "虚拟损失",
    expansion: "规则",
    reuse: "复用子树",
    evaluator: "评估方式",
    rollouts: "模拟次数",
    value_range: "价值范围",
    solver: "求解器",
    bug: "故意的错误",
    final_move: "最终走法",
    temperature: "温度",
  },
  settingHelp: {
    c: "为 0 时总选均值最高的；越大，访问越分散。",
    noise: "在根节点的先验中混入狄利克雷噪声，让冷门走法也有机会。",
    alpha: "越小，噪声越集中在少数走法上。",
    epsilon: "噪声在先验中的占比，0 到 1。",
    batch: "先选出多少个叶节点，再一起评估。",
    virtual_loss: "未回传的下行记作几次失败的访问，让后面的下行改走别处。",
    reuse: "走棋之后，保留这步棋的子树。",
    rollouts: "每个叶节点取多少局随机对局的平均。",
    solver: "回传已证明的胜、负、和，不再搜索这些节点。",
    bug: "从不翻转视角：这是最常见的 MCTS 错误，会让对手看起来在配合你。",
    temperature: "为 0 时选访问最多的；为 1 时按访问次数；越大越平均。",
  },
  choices: {
    selection: {
      uct: ["UCT", "均值加上一个随访问次数减小的奖励。"],
      puct: ["PUCT", "奖励还要乘以走法的先验，与 AlphaZero 相同。"],
    },
    expansion: {
      one: ["一个子节点", "随机添加一个没试过的子节点，并评估它。"],
      all: ["全部子节点", "一次添加全部子节点，评估叶节点本身。"],
      all_after_visit: [
        "第二次访问时全部",
        "先评估叶节点；下次访问时添加全部子节点，评估其中一个。",
      ],
    },
    evaluator: {
      rollout: ["随机模拟", "随机走到终局。先验是均匀的。"],
      network: ["神经网络", "由训练好的网络给出价值和先验。"],
    },
    value_range: {
      signed: ["−1 到 1", "负为 −1，和为 0，胜为 1。"],
      unit: ["0 到 1", "和为 0.5。价值差距减半，所以同样的 c 探索得更多。"],
    },
    final_move: {
      visits: ["访问最多", "常用的做法：靠运气得来的高均值，访问次数很少。"],
      mean: ["均值最高", "可能被访问很少的走法误导。"],
      sample: ["抽样", "按 访问次数^(1/T) 的比例抽取。"],
    },
  },
};
