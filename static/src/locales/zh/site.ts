import { translator } from "../catalog";
import type * as english from "../en/site";
import { messages } from "./messages";
import sentences from "./site.json";

export const site: typeof english.site = {
  engineProgress: "正在加载引擎",
  downloadingEngine: (megabytes) =>
    megabytes
      ? `正在下载引擎：${megabytes[0].toFixed(1)} / ${megabytes[1].toFixed(1)} MB`
      : "正在下载引擎…",
  startingEngine: "正在启动引擎…",
  pressIsKept: "引擎就绪后，会立即执行你刚才的操作。",
  obstacles: {
    file: "本页不能直接从文件打开：请把它所在的文件夹放到网站上，或在该文件夹中运行“python -m http.server”，再打开 http://localhost:8000。",
    browser:
      "这个浏览器无法运行引擎：请用较新的 Chrome、Edge、Firefox 或 Safari 打开本页，并允许使用 WebAssembly。",
    download: "引擎下载失败：请检查网络连接，然后重试。",
  },
  tryAgain: "重试",
  followingNeedsServer:
    "让全班跟随你的画面需要服务器：请安装 MCTS Lab，再运行“mcts-lab serve --host 0.0.0.0”。",
};

export const withoutServer: typeof english.withoutServer = {
  waiting: "正在计算…",
  serverLost: "引擎未能重新启动。网络恢复后页面会自动继续。",
  workspaceGone:
    "这个浏览器里没有该地址的工作区，已为你新建一个。要把搜索发给别人，请使用“文件 > 复制链接”。",
  stoppedBy: {
    seconds: "搜索已达到时间上限。",
    iterations: "这个工作区的迭代次数已达到浏览器中的上限。",
    nodes: "这个工作区的节点数已达到浏览器中的上限。",
    memory: "浏览器的内存已满，搜索已停止。已有的结果都已保留。",
  },
  fromServer: translator({ ...messages, ...sentences }, "zh"),
};
