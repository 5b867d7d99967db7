import type { steps as english } from "../en/steps";
import { whole } from "../numbers";

export const steps: typeof english = {
  phases: { select: "选择", expand: "扩展", simulate: "模拟", backup: "回传" },
  evaluate: "评估",
  theRoot: "根节点",
  overview: "四个阶段",
  about: {
    select: "沿着树往下走，每次都选得分最高的子节点。",
    expand: "走到树的尽头，就添加新节点。",
    simulate: "从那里随机走子，直到对局结束。",
    backup: "把结果传回根节点，沿途每个节点都记上一笔。",
  },
  aboutEvaluate: "让网络判断这个局面有多好、哪些走法有希望。",
  startEmpty: "搜索反复执行四个阶段。每一轮叫一次迭代，每次都让估计更准一点。",
  startKept: (visits) => `这次搜索从刚才那步棋的子树开始，它已经有 ${whole(visits)} 次访问。`,
  iterationDone: (iteration) => `第 ${whole(iteration)} 次迭代已完成。点击某个阶段可以回看。`,
  recapPath: (moves) => `从根节点出发，经过 ${moves}。`,
  recapBackup: (count) => `${count} 个节点记下了这个结果。`,

  selectUntried: "选择从根节点开始，也停在根节点，因为它还有没试过的走法。",
  selectLeaf: "选择从根节点开始，也停在根节点，因为它还没有可选的子节点。",
  formulaLater: (estimate) =>
    `有子节点可选之后，就由这个得分来决定。Q 是子节点的${estimate}，n 是它的访问次数，N 是父节点的访问次数。`,
  picks: (player, move) => `${player}选择 ${move}`,
  becauseOnly: "，这是唯一的走法。",
  becauseUnvisited: "：它从未被访问过，所以得分为无穷大。",
  becauseTie: (score, others) => `：它与另外 ${others} 个同为 ${score} 分，最早加入的优先。`,
  becauseBest: (score, estimate) => `：没有谁的${estimate}比它高，它的得分 ${score} 也最高。`,
  becauseExplore: (score, greedy, estimate) =>
    `：虽然 ${greedy} 的${estimate}更高，但加上探索项后它的得分最高，为 ${score}。`,
  levels: "路径的各层",
  reasons: {
    only: "唯一走法",
    itsTurn: "轮到它",
    unvisited: "从未访问",
    tie: "并列，先到先得",
    highest: "得分最高",
    untried: "没试过，新加入",
    best: "均值最高",
    bestValue: "价值最高",
    explore: "探索",
  },
  oneOf: (count) => `${whole(count)} 个之一`,
  scores: "各子节点的得分",
  exploit: "利用",
  explore: "探索",
  score: "得分",
  barsFrom: (value) => `横条从 ${value} 开始`,
  showNumbers: "把这个子节点的数字代入公式",

  expandOne: (parent, move, left) =>
    `从${parent}没试过的走法中随机抽一个：${move} 成为新节点，还剩 ${left} 个。`,
  expandAll: (parent, count) => `${parent}一次得到全部 ${count} 个子节点，接下来评估的是它自己。`,
  expandSecondVisit: (parent, count, leaf) =>
    `${parent}之前被访问过，所以现在得到 ${count} 个子节点；接下来评估 ${leaf}。`,
  expandFirstVisit: (leaf) => `这是第一次访问${leaf}，直接评估它；第二次访问时才添加子节点。`,
  expandAlready: (leaf) => `这一批中更早的一次下行也停在${leaf}，已经扩展过它了。`,
  expandTerminal: (leaf) => `对局在${leaf}已经结束，没有可以添加的节点。`,
  expandProven: (leaf) => `求解器已经证明了${leaf}的结果，不再往下添加节点。`,
  newChildren: (count) => `${count} 个新的子节点`,
  untried: (count) => (count ? `还没试过：${count} 个` : "所有走法都已加入"),

  simulateRunning: (leaf) => `从${leaf}开始随机走子，直到终局。这些走法都不会加入树中。`,
  simulateEnd: (moves, outcome) => `随机走了 ${moves} 步，模拟结束：${outcome}。`,
  onlyResultKept: "只有这个结果会被保留。",
  simulateTerminal: (outcome) => `不需要模拟，真实结果已知：${outcome}。`,
  simulateProven: (outcome) => `不需要模拟，最佳对弈下的结果已被证明：${outcome}。`,
  simulateNetwork: (leaf, value, player) =>
    `网络认为${leaf}对轮到走棋的${player}价值为 ${value}。不进行随机模拟。`,
  rolloutStrip: (played, total) => `模拟（不在树中）：第 ${played} 步，共 ${total} 步`,
  skippedMoves: (count) => `… ${whole(count)} …`,
  valueFor: (value, player) => `对${player}为 ${value}`,
  stripAhead: "叶节点的结果尚未得出",
  stripNetwork: (value) => `网络的估值：${value}`,
  stripTrace: (value) => `程序的结果：${value}`,
  stripProof: (outcome) => `已证明：${outcome}`,
  stripTerminal: (outcome) => `对局结束：${outcome}`,
  returnFor: (player) => `${player}的回报`,
  averagedOver: (count) => `${count} 次模拟的平均值，显示的是第一次：`,
  policy: "策略",

  backup: (node, value) => `${node}的访问次数加 1，价值加 ${value}`,
  backupMover: (player) => `：这是走入该节点的${player}得到的结果。`,
  backupRoot: (player) => `：这是在此轮到走棋的${player}得到的结果。`,
  backupTraceRoot: (player) => `：没有哪步棋通向它，所以记录中按不轮到走棋的${player}来记。`,
  backupAlone: "：只有一个玩家，每个节点得到的结果都相同。",
  backupBug: (player) => `：不管是谁走入该节点，都记${player}的结果。错就错在这里。`,
  gets: "得到",
  forPlayer: (player) => `${player}视角`,

  descentOf: (number, count) => `第 ${number} 次下行，共 ${count} 次。`,
  batchSelect: (earlier, loss) =>
    earlier
      ? `前 ${earlier} 次尚未回传，各在虚线路径上记作 ${loss} 次失败的访问。`
      : "还没有未回传的下行。",
  batchExpand: (loss) => `它的路径现在记上 ${loss} 次虚拟损失，让后面的下行改走别处。`,
  batchSimulate: (count) => `${count} 个叶节点一起评估。`,
  batchBackup: (later) =>
    `它的虚拟损失被撤销；${later ? `还有 ${later} 次未回传` : "已全部撤销"}。`,

  pseudocode: "伪代码",
  code: {
    whileExpanded: "当 节点 没有未试过的走法:",
    whileChildren: "当 节点 有子节点:",
    descend: (formula) => `节点 = ${formula} 得分最高的子节点`,
    expand: {
      one: "叶节点 = 用未试过的走法新建的子节点",
      all: "添加全部子节点; 叶节点 = 节点",
      all_after_visit: "若访问过: 添加全部子节点并选一个",
    },
    addVirtual: "加上虚拟损失; 开始下一次下行",
    rollout: (count) =>
      count > 1 ? `回报 = ${count} 次模拟(叶节点) 的平均` : "回报 = 模拟(叶节点)",
    network: "先验, 回报 = 网络(叶节点)",
    climb: "对 从叶节点到根的每个节点:",
    climbBatch: "撤销虚拟损失; 从叶节点到根:",
    update: "访问 += 1; 价值 += 回报[走入方]",
    updateBug: "访问 += 1; 价值 += 回报[我方] # 错误",
    prove: "若子节点已能定论: 标为已证明",
  },
};
