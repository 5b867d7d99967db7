/** One workspace, looked at in one moment. */

import { batch, computed, signal } from "@preact/signals";
import type { Phase, StepRecord, StepReply, Summary } from "../api/types";
import { isGiven } from "../locales/values";
import { standIn } from "../site/early";
import { nodesAt, rankingAt, rolloutBoards } from "./figures";
import { type Frame, frameAt, isPredictable } from "./frames";
import { withHolders } from "./holders";
import { loadScene } from "./loading";
import { basePath, type Outlook, PLAIN, type Scene } from "./scenes";

/** Without a `phase`, the page shows the search's conclusion, or with `isRecap` the finished iteration. */
export interface Moment {
  iteration: number;
  phase?: Phase;
  index?: number;
  concealed?: boolean;
  isGuarded?: boolean;
  isRecap?: boolean;
  /** Only try this c: show what the search would have concluded with it. */
  c?: number;
}

/** Starts at random, so that followers can tell a reloaded teacher's searches from earlier ones. */
let searchKeys = Math.floor(Math.random() * 1e9);

/** The one player for whom all values are shown; null shows each node's for its own. */
export const valuesFor = signal<number | null>(null);

/** Scenes that were loaded beforehand, for a page that has no server. */
export interface Recording {
  first: number;
  scenes: Scene[];
}

export class Viewer {
  private readonly loaded = signal<Scene | null>(null);
  readonly scene = computed(
    () => this.loaded.value && withHolders(this.loaded.value, valuesFor.value),
  );
  readonly frame = signal<Frame | null>(null);
  /** The iteration last asked for; the scene follows when it has loaded. */
  readonly wanted = signal(0);
  readonly isLoading = signal(false);
  readonly focus = signal(0);
  readonly opened = signal<number[]>([]);
  readonly inspected = signal<number | null>(null);
  readonly hoveredAction = signal<number | null>(null);
  readonly principal = signal(false);

  readonly nodes = computed(() =>
    this.scene.value ? nodesAt(this.scene.value, this.frame.value) : [],
  );
  readonly ranking = computed(
    () => this.scene.value && rankingAt(this.scene.value, this.frame.value),
  );
  readonly rollout = computed(() => (this.scene.value ? rolloutBoards(this.scene.value) : []));

  recording: Recording | null = null;

  private latest: Summary | null = null;
  private searchKey = 0;
  private pending: { moment: Moment | null; step?: StepReply } | null = null;
  private loading: Promise<void> | null = null;

  /** The newest summary, which may be ahead of the scene's. */
  get summary(): Summary {
    if (!this.latest) throw new Error("No workspace is open.");
    return this.latest;
  }

  get isOpen(): boolean {
    return this.latest !== null;
  }

  /** The earliest iteration that can be shown. */
  get first(): number {
    return this.recording?.first ?? 0;
  }

  get base(): string {
    return basePath(this.summary);
  }

  get outlook(): Outlook {
    return {
      detail: "path",
      focus: this.focus.value,
      opened: this.opened.value,
      principal: this.principal.value,
      pinned: this.inspected.value === null ? [] : [this.inspected.value],
    };
  }

  /** Turn to a different search: another workspace or move, or one that was reset. */
  open(summary: Summary, moment: Moment = { iteration: summary.iterations }): Promise<void> {
    this.turnTo(summary);
    return this.show(moment);
  }

  /** The same, but the old picture stays until a moment is shown. */
  turnTo(summary: Summary): void {
    // The static site's stand-in is the same search as the workspace that takes its place.
    if (!standIn || this.latest !== standIn) this.searchKey = ++searchKeys;
    this.latest = summary;
    batch(() => {
      this.focus.value = 0;
      this.opened.value = [];
      this.inspected.value = this.hoveredAction.value = null;
    });
  }

  /** Open the search that another viewer has, with that one's scene if it is the one wanted. */
  takeOver(other: Viewer, summary: Summary): Promise<void> {
    const scene = other.loaded.value;
    this.turnTo(summary);
    const isPlain = scene && !scene.isExploring && scene.treeQuery.c === undefined;
    if (isPlain && scene.searchKey === other.searchKey && !this.principal.value)
      this.loaded.value = { ...scene, summary, searchKey: this.searchKey };
    return this.show({ iteration: summary.iterations });
  }

  /** The same search has grown. */
  extend(summary: Summary, moment: Moment, step?: StepReply): Promise<void> {
    this.latest = summary;
    return this.show(moment, step);
  }

  /** While one moment loads, only the last of those asked for meanwhile is kept. */
  show(moment: Moment, step?: StepReply): Promise<void> {
    const iteration = Math.max(this.first, Math.min(moment.iteration, this.summary.iterations));
    const scene = this.scene.value;
    this.wanted.value = iteration;
    const loaded =
      scene?.summary === this.latest &&
      scene?.iteration === iteration &&
      scene.treeQuery.c === moment.c &&
      Boolean(scene.decision) === this.concludes({ ...moment, iteration });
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

  /** Resolves when nothing is loading. Whoever asked for a scene hears of its failure. */
  async settled(): Promise<void> {
    await this.loading?.catch(() => {});
  }

  private work(): Promise<void> {
    this.isLoading.value = true;
    this.loading ??= (async () => {
      try {
        while (this.pending) {
          const { moment, step } = this.pending;
          this.pending = null;
          const scene = await this.load(
            moment ?? { iteration: this.wanted.value, isRecap: !this.loaded.value?.decision },
            step,
          );
          const stays = !moment && this.scene.value?.iteration === scene.iteration;
          batch(() => {
            this.loaded.value = scene;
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

  /** A trace or an exercise is read for its iterations. */
  private concludes({ iteration, phase, isRecap }: Moment): boolean {
    const hasConclusion = !(this.recording || this.summary.trace || isGiven(this.summary));
    return hasConclusion && iteration > 0 && !phase && !isRecap;
  }

  private async load(moment: Moment, given?: StepReply): Promise<Scene> {
    const { iteration, c } = moment;
    const recorded = this.recording?.scenes[iteration - this.first];
    if (recorded) return recorded;
    const { summary, searchKey } = this;
    const last = this.loaded.value;
    const old = last?.searchKey === searchKey && last.treeQuery.c === undefined ? last : null;
    const focused = old?.tree.nodes.find((node) => node.id === this.focus.value);
    if (focused && focused.created > iteration) this.focus.value = 0;
    const place = { summary, searchKey, iteration };
    if (c !== undefined) return loadScene(place, { ...PLAIN, detail: "decision", c }, null);
    const detail = this.concludes(moment) ? "decision" : "path";
    return loadScene(place, { ...this.outlook, detail }, old, given);
  }
}

function frameOf(
  step: StepRecord | null,
  { phase, index, concealed, isGuarded }: Moment,
): Frame | null {
  if (!step || !phase) return null;
  const frame = { ...frameAt(step, phase, index ?? 0), isGuarded: isGuarded || concealed };
  return concealed && isPredictable(step, frame) ? { ...frame, concealed } : frame;
}
