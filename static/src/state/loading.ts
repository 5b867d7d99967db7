/** Loading all that the page draws of one iteration. */

import { get, type Query } from "../api/client";
import type { BestMove, StepRecord, StepReply, Summary, TreeView } from "../api/types";
import { isGiven, isRecomputed } from "../locales/values";
import { fullPath } from "./frames";
import { loadMaps } from "./maps";
import { ALWAYS_SHOWN, basePath, type Outlook, type Scene } from "./scenes";

/** What is explored beside the path. */
const REACH = {
  path: { depth: 2, width: 7 },
  decision: { depth: 2, width: 7 },
  sheet: { depth: 2, width: 11 },
};
/** More cards than these never fit a pane: in a row, and as a whole tree. */
const WIDTH = 14;
const WHOLE = 120;
const MAX_NODES = 1500;
/** Keeps a request's address short. */
const MAX_INCLUDED = 300;

const AROUND_PATH = { siblings: true, depth: 1, width: WIDTH, whole_up_to: WHOLE };

/** The figures that a scene needs of each node. */
function figuresFor(summary: Summary): Query {
  const { graph, transpositions, evaluator } = summary.search;
  return {
    every_player: true,
    ...(evaluator === "network" && { by_prior: true }),
    ...(isRecomputed(summary) && { before: true }),
    ...((graph || transpositions) && { lines: true }),
  };
}

/** What a step should ask for, so that its reply is the whole scene; null if it cannot be. */
export function treeWithStep(summary: Summary, outlook: Outlook): Query | null {
  if (isGiven(summary) || isExploring(outlook) || outlook.pinned.length) return null;
  return { ...AROUND_PATH, ...figuresFor(summary), max_nodes: MAX_NODES, best_move: true };
}

function isExploring({ detail, focus, opened, principal }: Outlook): boolean {
  return detail === "sheet" || focus > 0 || opened.length > 0 || principal;
}

function treeQueryFor(outlook: Outlook, step: StepRecord | null): Query {
  const { detail, focus, opened, principal, pinned } = outlook;
  const depth = step?.backpropagation.updates.length ?? 0;
  const wanted = [...(step ? [step.simulation.start] : []), ...pinned];
  const common = { node: focus, open: opened };
  if (detail === "sheet" || focus > 0 || principal) {
    const open = step?.batch?.descents.filter(({ iteration }) => iteration < step.iteration) ?? [];
    const include = [...wanted, ...open.flatMap(({ path }) => path.slice(-1))].slice(
      0,
      MAX_INCLUDED,
    );
    return { ...common, include, principal, ...REACH[detail], max_nodes: MAX_NODES + depth };
  }
  const candidates = step?.selection.choices.flatMap(({ candidates: all }) =>
    all.length <= ALWAYS_SHOWN ? all.map(({ node }) => node) : [],
  );
  const added = step?.expansion?.added.slice(0, 1);
  return {
    ...common,
    include: [...wanted, ...(added ?? []), ...(candidates ?? [])].slice(0, MAX_INCLUDED),
    ...AROUND_PATH,
    principal: !step && detail !== "decision",
    max_nodes: MAX_NODES + depth,
  };
}

/** `old` is an earlier scene of the same search, and `given` the reply to its step, if any. */
export async function loadScene(
  { summary, searchKey, iteration }: Pick<Scene, "summary" | "searchKey" | "iteration">,
  outlook: Outlook,
  old: Scene | null,
  given?: StepReply,
): Promise<Scene> {
  const [base, { ply }] = [basePath(summary), summary];
  const knownBest = (at: number) => {
    if (old?.iteration === at) return old.best;
    return old?.step?.iteration === at + 1 ? old.bestBefore : null;
  };
  const bestAt = (at: number) => knownBest(at) ?? get<BestMove>(`${base}/best-move`, { ply, at });
  const known = old?.iteration === iteration ? old.step : given;
  const hasRoom = given?.tree && given.tree.nodes.length < MAX_NODES;
  const sent = hasRoom && treeWithStep(summary, outlook) ? given.tree : null;
  const concludes = outlook.detail === "decision";
  const record =
    iteration && !concludes
      ? (known ?? (await get<StepRecord>(`${base}/steps/${iteration}`, { ply })))
      : null;
  const treeQuery = {
    ply,
    at: iteration,
    c: outlook.c,
    scores: isGiven(summary) || null,
    amaf: outlook.detail === "sheet" || null,
    ...figuresFor(summary),
    ...treeQueryFor(outlook, record),
  };
  const leaf = record?.simulation.start ?? 0;
  const [{ best_move: withTree, decision, ...tree }, whole, bestBefore, maps] = await Promise.all([
    sent ??
      get<TreeView>(`${base}/tree`, {
        ...treeQuery,
        best_move: knownBest(iteration) ? null : true,
        decision: concludes || null,
      }),
    // A focused subtree leaves out nodes that the panels still have to name.
    outlook.focus
      ? get<TreeView>(`${base}/tree`, {
          ...treeQuery,
          node: 0,
          depth: 0,
          siblings: false,
          include: [leaf],
          open: [],
        })
      : null,
    record && bestAt(iteration - 1),
    outlook.c === undefined ? loadMaps(summary, iteration, record, old) : [],
  ]);
  const best = withTree ?? (await bestAt(iteration));
  const byId = new Map((whole ?? tree).nodes.map((node) => [node.id, node]));
  const path = (record ? fullPath(record) : [0]).flatMap((id) => byId.get(id) ?? []);
  return {
    summary,
    searchKey,
    iteration,
    shownFor: null,
    step: record,
    decision,
    tree,
    treeQuery,
    isExploring: isExploring(outlook),
    path,
    best,
    bestBefore: bestBefore ?? best,
    maps,
  };
}
