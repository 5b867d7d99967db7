/** One workspace, looked at in one moment. */

import { batch, computed, signal } from "@preact/signals";
import { get, type Query } from "../api/client";
import type { BestMove, Phase, StepRecord, Summary, TreeNode, TreeView } from "../api/types";
import { nodesAt, rankingAt, rolloutBoards } from "./figures";
import { type Frame, frameAt, fullPath, isPredictable } from "./frames";

/** All that the page draws of one iteration; it is replaced whole, so it never disagrees. */
export interface Scene {
  summary: Summary;
  /** Changes whenever the search is a different one, not merely a longer one. */
  searchKey: number;
  iteration: number;
  step: StepRecord | null;
  tree: TreeView;
  treeQuery: Query;
  /** The step's nodes from the root to its leaf. */
  path: TreeNode[];
  best: BestMove;
  bestBefore: BestMove;
}

/** Without a `phase`, the iteration is shown finished. */
export interface Moment {
  iteration: number;
  phase?: Phase;
  index?: number;
  concealed?: boolean;
}

export const DETAILS = ["few", "more", "many"] as const;
const WIDTH_FACTOR = { few: 1, more: 3, many: 9 };
const EXTRA_DEPTH = { few: 0, more: 4, many: 20 };
const MAX_NODES = 1500;
/** Keeps a request's address short; later descents of a huge batch stay folded. */
const MAX_INCLUDED = 300;

/** Starts at random, so that followers can tell a reloaded teacher's searches from earlier ones. */
let searchKeys = Math.floor(Math.random() * 1e9);

export function basePath(summary: Summary): string {
  return summary.id ? `workspaces/${summary.id}` : `views/${summary.view_id}`;
}

export class Viewer {
  readonly scene = signal<Scene | null>(null);
  readonly frame = signal<Frame | null>(null);
  /** The iteration last asked for; the scene follows when it has loaded. */
  readonly wanted = signal(0);
  readonly isLoading = signal(false);
  readonly focus = signal(0);
  readonly opened = signal<number[]>([]);
  readonly inspected = signal<number | null>(null);
  readonly hoveredAction = signal<number | null>(null);
  readonly detail = signal<(typeof DETAILS)[number]>("few");
  readonly principal = signal(false);
  /** How many cards fit side by side, and how many levels below the top one. */
  readonly room = signal({ width: 11, depth: 3 });

  readonly nodes = computed(() =>
    this.scene.value ? nodesAt(this.scene.value, this.frame.value) : [],
  );
  readonly ranking = computed(
    () => this.scene.value && rankingAt(this.scene.value, this.frame.value),
  );
  readonly rollout = computed(() => (this.scene.value ? rolloutBoards(this.scene.value) : []));

  private latest: Summary | null = null;
  private searchKey = 0;
  private pending: { moment: Moment | null; step?: StepRecord } | null = null;
  private loading: Promise<void> | null = null;

  /** `pinned` nodes are always drawn. */
  constructor(private readonly pinned: number[] = []) {}

  /** The newest summary, which may be ahead of the scene's. */
  get summary(): Summary {
    if (!this.latest) throw new Error("No workspace is open.");
    return this.latest;
  }

  get isOpen(): boolean {
    return this.latest !== null;
  }

  get base(): string {
    return basePath(this.summary);
  }

  /** Turn to a different search: another workspace or move, or one that was reset. */
  open(summary: Summary, moment: Moment = { iteration: summary.iterations }): Promise<void> {
    this.searchKey = ++searchKeys;
    batch(() => {
      this.focus.value = 0;
      this.opened.value = [];
      this.inspected.value = this.hoveredAction.value = null;
    });
    return this.extend(summary, moment);
  }

  /** The same search has grown. */
  extend(summary: Summary, moment: Moment, step?: StepRecord): Promise<void> {
    this.latest = summary;
    return this.show(moment, step);
  }

  /** While one moment loads, only the last of those asked for meanwhile is kept. */
  show(moment: Moment, step?: StepRecord): Promise<void> {
    const iteration = Math.max(0, Math.min(moment.iteration, this.summary.iterations));
    const scene = this.scene.value;
    this.wanted.value = iteration;
    const loaded = scene?.summary === this.latest && scene?.iteration === iteration;
    if (loaded && !this.loading) {
      this.frame.value = frameOf(scene.step, moment);
      return Promise.resolve();
    }
    this.pending = { moment: { ...moment, iteration }, step };
    return this.work();
  }

  /** Load the tree again, after a change to what should be unfolded. */
  redraw(): Promise<void> {
    if (!this.latest) return Promise.resolve();
    this.pending ??= { moment: null };
    return this.work();
  }

  private work(): Promise<void> {
    this.isLoading.value = true;
    this.loading ??= (async () => {
      try {
        while (this.pending) {
          const { moment, step } = this.pending;
          this.pending = null;
          const scene = await this.load(moment?.iteration ?? this.wanted.value, step);
          const stays = !moment && this.scene.value?.iteration === scene.iteration;
          batch(() => {
            this.scene.value = scene;
            if (!stays) this.frame.value = moment && frameOf(scene.step, moment);
          });
        }
      } catch (error) {
        // A failure that a newer request has already made irrelevant is not worth showing.
        if (!this.pending) throw error;
      } finally {
        this.loading = null;
        this.isLoading.value = this.pending !== null;
      }
      if (this.pending) await this.work();
    })();
    return this.loading;
  }

  private async load(iteration: number, given?: StepRecord): Promise<Scene> {
    const { summary, searchKey, base } = this;
    const { ply } = summary;
    const old = this.scene.value?.searchKey === searchKey ? this.scene.value : null;
    const bestAt = (at: number) => {
      if (old?.iteration === at) return old.best;
      return old?.iteration === at + 1
        ? old.bestBefore
        : get<BestMove>(`${base}/best-move`, { ply, at });
    };
    const known = old?.iteration === iteration ? old.step : given;
    const record =
      known ?? (iteration ? await get<StepRecord>(`${base}/steps/${iteration}`, { ply }) : null);
    const treeQuery = this.treeQuery(ply, iteration, record, old);
    const leaf = record?.simulation.start ?? 0;
    const [tree, whole, best, bestBefore] = await Promise.all([
      get<TreeView>(`${base}/tree`, treeQuery),
      // A focused subtree leaves out nodes that the panels still have to name.
      treeQuery.node
        ? get<TreeView>(`${base}/tree`, {
            ...treeQuery,
            node: 0,
            depth: 0,
            siblings: false,
            include: [leaf],
            open: [],
          })
        : null,
      bestAt(iteration),
      iteration ? bestAt(iteration - 1) : null,
    ]);
    const byId = new Map((whole ?? tree).nodes.map((node) => [node.id, node]));
    const path = (record ? fullPath(record) : [0]).flatMap((id) => byId.get(id) ?? []);
    return {
      summary,
      searchKey,
      iteration,
      step: record,
      tree,
      treeQuery,
      path,
      best,
      bestBefore: bestBefore ?? best,
    };
  }

  private treeQuery(ply: number, at: number, step: StepRecord | null, old: Scene | null): Query {
    const focused = old?.tree.nodes.find((node) => node.id === this.focus.value);
    if (focused && focused.created > at) this.focus.value = 0;
    const descents = step?.batch?.descents.filter((descent) => descent.iteration < at) ?? [];
    const leaves = [
      step?.simulation.start,
      this.inspected.value,
      ...this.pinned,
      ...descents.map(({ path }) => path.at(-1)),
    ];
    return {
      ply,
      at,
      node: this.focus.value,
      width: this.room.value.width * WIDTH_FACTOR[this.detail.value],
      depth: this.room.value.depth + EXTRA_DEPTH[this.detail.value],
      max_nodes: MAX_NODES + (step?.backpropagation.updates.length ?? 0),
      include: leaves.filter((id) => typeof id === "number").slice(0, MAX_INCLUDED),
      open: this.opened.value,
      siblings: true,
      principal: this.principal.value,
    };
  }
}

function frameOf(step: StepRecord | null, { phase, index, concealed }: Moment): Frame | null {
  if (!step || !phase) return null;
  const frame = frameAt(step, phase, index ?? 0);
  return concealed && isPredictable(step, frame) ? { ...frame, concealed } : frame;
}
