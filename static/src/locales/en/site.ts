import { translator } from "../catalog";
import sentences from "./site.json";

export const site = {
  engineProgress: "Loading the engine",
  downloadingEngine: (megabytes: [done: number, all: number] | null) =>
    megabytes
      ? `Downloading the engine: ${megabytes[0].toFixed(1)} of ${megabytes[1].toFixed(1)} MB`
      : "Downloading the engine…",
  startingEngine: "Starting the engine…",
  pressIsKept: "What you pressed will happen as soon as it is ready.",
  obstacles: {
    file: "This page cannot run from a file: put its folder on a web host, or run “python -m http.server” in that folder and open http://localhost:8000.",
    browser:
      "This browser cannot run the engine: open the page in a recent Chrome, Edge, Firefox or Safari, with WebAssembly allowed.",
    download: "The engine could not be downloaded: check your connection, then try again.",
  },
  tryAgain: "Try again",
  followingNeedsServer:
    "A class can follow you only on a server: install MCTS Lab and run “mcts-lab serve --host 0.0.0.0”.",
};

/** On the static site, these take the place of the words that speak of a server. */
export const withoutServer = {
  waiting: "Working…",
  serverLost:
    "The engine could not be started again. The page goes on when the connection is back.",
  workspaceGone:
    "This browser has no workspace at that address, so a new one was started. To pass a search on, use File > Copy link.",
  stoppedBy: {
    seconds: "The run stopped at its time limit.",
    iterations: "This workspace holds as many iterations as it can in a browser.",
    nodes: "This workspace holds as many nodes as it can in a browser.",
    memory: "The run stopped because the browser's memory is full. All that it found is kept.",
  },
  fromServer: translator(sentences, "en"),
};
