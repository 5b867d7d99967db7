import type { keeping as english } from "../en/keeping";

export const keeping: typeof english = {
  searchingAgain: "正在用这个 c 重新搜索",
  searchWasReplaced: "原来的搜索已被替换。",
  undoSearch: "撤销",
  undoReplacing: "恢复被替换的搜索",
  undoMove: "撤回上一步棋",
  searchIsBack: "已恢复原来的搜索。",
  redo: "重做",

  engineThinks: "引擎正在思考……",
  enginePaused: "引擎正在等待。",
  pauseEngine: "等一下",
  letEngineMove: "让它走棋",

  ambiguousNumber: (name, typed, meanings) =>
    `“${name}”：“${typed}”可能是 ${meanings.join(" 或 ")}。请输入其中一个。`,
  leftOut: (settings) =>
    `${settings.map((each) => `“${each}”`).join("、")}没有带到本游戏，已恢复默认值。`,
  settingsKept: (settings) => `已沿用你自己的设置。${settings.join("；")}。`,
  usualC: (c) => `本游戏通常的 c 是 ${c}。`,
  useUsualSettings: "改用通常的设置",
  cFollows: (c) => `你没有指定 c，所以它现在是适合这些价值的通常取值：${c}。`,
  gameStartsAgain: "已走的棋不适合这些参数，所以对局重新开始。撤销可以恢复它。",
  presetNeedsNetwork: "这个预设需要网络，而本游戏没有网络。",
  unapplied: "这些是你之前的修改，尚未应用。",
  discard: "放弃修改",
  ownTree: "你自己的树",
};
