/**
 * Requests that are made before the engine has first started.
 *
 * Those of the first screen get the replies that the app gave when the site was built
 * (mcts/site/first_screen.py). All others wait for the engine.
 */

import { effect, signal } from "@preact/signals";
import type { Manifest } from "./manifest";
import { loading } from "./status";
import { siteTransport, type Transport } from "./transport";

interface Workspace {
  id: string;
  view_id: string;
  seed: number;
}

interface Recorded {
  /** By address, without its query. */
  replies: Record<string, unknown>;
  /** The summary of the workspace with which a visit starts. Its ids and seed are placeholders. */
  workspace?: Workspace;
}

export type Obstacle = "file" | "browser" | "download";

const SEEDS = 1_000_000;
/** How browsers name their errors when they cannot compile or run the code that they were sent. */
const CANNOT_RUN = /\b(Compile|Link|Range|Reference|Runtime|Security|Syntax)Error\b/;

const recorded: Recorded = JSON.parse(
  document.getElementById("first-screen")?.textContent ?? '{"replies": {}}',
);

/** Stands in for the workspace that the engine will make first, if the address names no other. */
export const standIn =
  recorded.workspace && !location.hash
    ? { ...recorded.workspace, seed: Math.floor(Math.random() * SEEDS) }
    : null;

export const hasStarted = signal(false);
/** What keeps the engine from starting at all. */
export const obstacle = signal<Obstacle | null>(null);

function startEngine(manifest: Manifest): Transport | null {
  // Pyodide needs WebAssembly's exceptions, of which `Tag` is a part.
  const canRun = typeof WebAssembly === "object" && "Tag" in WebAssembly;
  obstacle.value = location.protocol === "file:" ? "file" : canRun ? null : "browser";
  return obstacle.value ? null : siteTransport(manifest);
}

function firstStart(manifest: Manifest): Promise<Transport> {
  const transport = startEngine(manifest);
  return new Promise((resolve) => {
    effect(() => {
      if (!transport || hasStarted.peek()) return;
      const { stage, reason = "" } = loading.value;
      if (stage === "failed") obstacle.value = CANNOT_RUN.test(reason) ? "browser" : "download";
      if (stage !== "ready") return;
      hasStarted.value = true;
      resolve(transport);
    });
  });
}

/** Gives the first new workspace the stand-in's seed, and leads the stand-in's requests to it. */
function standingIn(transport: Transport, { id, view_id, seed }: Workspace): Transport {
  let announce: ((made: Promise<Workspace>) => void) | null;
  const made = new Promise<Workspace>((resolve) => {
    announce = resolve;
  });
  return async (url, init) => {
    if (announce && url === "api/v1/workspaces") {
      const body = JSON.stringify({ ...JSON.parse(init?.body as string), seed });
      const response = transport(url, { ...init, body });
      announce(response.then((reply) => reply.clone().json()));
      announce = null;
      return response;
    }
    if (!url.includes(id) && !url.includes(view_id)) return transport(url, init);
    const real = await made;
    return transport(url.replace(id, real.id).replace(view_id, real.view_id), init);
  };
}

export function earlyTransport(manifest: Manifest): Transport {
  const started = firstStart(manifest);
  const waiting: Transport = async (url, init) => (await started)(url, init);
  const live = standIn ? standingIn(waiting, standIn) : waiting;
  const unused = new Map(Object.entries(recorded.replies));
  return async (url, init) => {
    const [path = ""] = url.split("?");
    const reply = hasStarted.peek() ? undefined : unused.get(path);
    unused.delete(path);
    return reply ? new Response(JSON.stringify(reply)) : live(url, init);
  };
}
