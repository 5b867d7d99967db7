import type { links as english } from "../en/links";
import { whole } from "../numbers";

export const links: typeof english = {
  badAddress: (key, reason) => `无法打开这个地址，问题出在参数“${key}”。${reason}`,
  noGame: "缺少这个参数。请指定一个游戏，例如 #game=tic_tac_toe。",
  givenTwice: "它出现了两次，而且取值不同。",
  movesAndActions: "请用 moves 或 actions 之一给出局面，不要同时使用。",
  chanceNeedsActions:
    "文字记法无法说明随机结果。请改用动作和随机结果的编号，例如 actions=0+0&outcomes=3+5。",
  notWholeNumber: (typed, most) => `它应是 0 到 ${whole(most)} 的整数，而不是“${typed}”。`,
  notOneOf: (words) => `它只能是 ${words.join("、")} 之一。`,
  notJson:
    '它不是完整的 JSON。名称和文本要用双引号括起来，例如 {"c":0.5}。如果链接来自邮件，请检查是否复制完整。',
  shapes: {
    object: '它应是一个 JSON 对象，例如 {"c":0.5}。',
    history: '它应是一个列表，每步棋一项，例如 [{"iterations":100,"action":4}]。',
    told: '它应是形如 [{"iteration":1,"result":1}] 的列表，其中的迭代序号递增，且不超过迭代次数。',
  },
  pastTheEnd: (at, iterations) =>
    `它要显示第 ${whole(at)} 次迭代，但总共只迭代 ${whole(iterations)} 次。`,
  addressTooLong: (length, most) =>
    `它使地址长达 ${whole(length)} 个字符，而上限是 ${whole(most)} 个。`,
  ignoredKeys: (keys, known) => `已忽略地址中的这部分：${keys}。可用的参数有 ${known.join("、")}。`,
  seedDrawn: (seed) => `地址没有指定随机种子，这次随机选用了 ${seed}。再次访问会得到另一次搜索。`,
  linkDiffers: "这次搜索与复制链接时的搜索不同：链接被改动过，或者这里的游戏或网络不一样。",
  linkReopened: "你对这次搜索的改动没有保存下来，已重新打开它的链接。",
  linkIsLong: (total) => `这个链接要迭代 ${whole(total)} 次，可能需要一些时间。`,
  linkHalted: (done, total) =>
    `这个链接要迭代 ${whole(total)} 次，目前只完成了 ${whole(done)} 次。`,
  runThem: "开始运行",
  runTheRest: "继续运行",

  copyLink: "复制链接",
  copyEmbed: "复制嵌入代码",
  link: "链接",
  embedCode: "嵌入代码",
  linkIntro: "打开这个链接的人会在自己的工作区中看到这次搜索的当前时刻。",
  embedIntro: "把这段代码粘贴到网页中，即可显示棋盘、搜索树、解说和“下一步”按钮。",
  copy: "复制",
  copied: "已复制。",
  copyByHand: "浏览器不允许自动复制。文本已选中，请按 Ctrl+C（Mac 上按 ⌘C）。",
  noLinkToTrace: "链接会重新运行搜索，而这次搜索是另一个程序运行的。请保存工作区，再发送那个文件。",
  linkTooLong: (most) =>
    `这次搜索的链接会超过 ${whole(most)} 个字符，无法打开。请保存工作区，再发送那个文件。`,
  caveats: {
    typed: "链接从不携带代码。请把代码存为 .py 文件，一并发送。",
    costly: "链接中不包含这个类的回答。要把这次搜索交给别人，请存为文件。",
    laterMoves: "不包含这个局面之后的着法。",
    laterSearches: "不包含你走棋之后又回到先前局面所做的搜索。这次搜索不受其影响。",
    toldAhead: "不包含你为尚未运行的迭代指定的模拟结果和随机结果。",
    toldInBatch:
      "不包含你为批次中间的迭代指定的模拟结果和随机结果，因此搜索会有所不同。要保留它们，请保存工作区，再发送那个文件。",
    ownGame:
      "链接不包含这个游戏的代码。如果代码有改动，或每次运行的结果不一样，搜索就会不同，届时页面会给出提示。",
    network: "链接不包含神经网络。如果换了网络，搜索就会不同，届时页面会给出提示。",
    twin: "只包含两次搜索中的第一次。",
    lesson: "不包含课程的文字。",
    long: "这个链接很长，邮件或聊天软件可能会把它截断。",
    loopback: "本页的地址只能在这台电脑上打开。",
    framing:
      "启动服务器时必须加上 --frame-ancestor 和你的网页的源，例如 --frame-ancestor https://blog.example.org。",
  },

  embedPlace: (iteration, all) => `第 ${whole(iteration)} 次迭代，共 ${whole(all)} 次`,
  embedBetween: (iteration) => `这是第 ${whole(iteration)} 次迭代之后的搜索树。`,
  embedUnkept: "浏览器的存储空间已满或被禁用，无法保存你在这里的操作。",
  startAgain: "重新开始",
  openFullPage: "在 MCTS Lab 中打开",
};
