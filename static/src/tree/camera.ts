/** Panning and zooming a tree, by hand or by following the search. */

import { computed, signal } from "@preact/signals";
import { select } from "d3-selection";
import { type D3ZoomEvent, ZoomTransform, zoom } from "d3-zoom";
import { reducedMotion } from "../state/prefs";
import type { Size } from "../ui/useSize";
import { type Bounds, CARD, type Point } from "./layout";

export type Zoom = "dots" | "numbers" | "boards";

/** A length of the drawing: about 60 levels, which fill the pane when zoomed far out. */
export const STRETCH = 9000;

const MARGIN = 10;
const GLIDE_MS = 320;
const SCALES: [number, number] = [0.03, 4];

export class Camera {
  readonly transform = signal(new ZoomTransform(1, 0, 0));
  readonly following = signal(true);
  readonly level = computed<Zoom>(() => {
    const { k } = this.transform.value;
    return k < 0.36 ? "dots" : k < 0.72 ? "numbers" : "boards";
  });
  /** Which stretch is in the middle of the pane. */
  readonly stretch = computed(() =>
    Math.round(this.transform.value.invertY(this.size.height / 2) / STRETCH),
  );
  /** While following: the range of a card's y within which all of it is in view. */
  readonly topmost = signal(0);
  readonly lowest = signal(Number.POSITIVE_INFINITY);
  size: Size = { width: 0, height: 0 };
  bounds: Bounds = { left: 0, right: 0, top: 0, bottom: 0 };

  private svg: SVGSVGElement | null = null;
  private glide = 0;
  private goal: ZoomTransform | null = null;
  private readonly behaviour = zoom<SVGSVGElement, unknown>()
    .scaleExtent(SCALES)
    .clickDistance(4)
    .extent(() => [
      [0, 0],
      [this.size.width, this.size.height],
    ])
    .on("zoom", (event: D3ZoomEvent<SVGSVGElement, unknown>) => {
      if (event.sourceEvent) {
        cancelAnimationFrame(this.glide);
        this.following.value = false;
        this.goal = event.transform;
      }
      this.transform.value = event.transform;
    });

  attach(svg: SVGSVGElement): () => void {
    this.svg = svg;
    this.goal = null;
    select(svg).call(this.behaviour).on("dblclick.zoom", null);
    return () => {
      cancelAnimationFrame(this.glide);
      this.svg = null;
    };
  }

  /** Keep cards readable, and the active one in view above whatever covers the bottom. */
  follow(active: Point | undefined, covered: number, [smallest, largest]: [number, number]): void {
    const { left, right, top, bottom } = this.bounds;
    const { width, height } = this.size;
    const k = Math.max(smallest, Math.min(largest, this.scaleToFit()));
    let x = width / 2 - (k * (left + right)) / 2;
    let y = MARGIN - k * top;
    if (active) {
      const slack = Math.max(0, (k * (right - left) - width) / 2 + MARGIN);
      x += Math.max(-slack, Math.min(slack, width / 2 - (x + k * active.x)));
      const lowest = Math.min(bottom, active.y + CARD.height + CARD.stub + CARD.label);
      y = Math.min(y, height - covered - MARGIN - k * lowest);
    }
    this.moveTo(new ZoomTransform(k, x, y));
    this.topmost.value = -y / k + CARD.label;
    this.lowest.value = (height - covered - y) / k - CARD.height - CARD.stub;
  }

  fit(): void {
    const { left, right, top } = this.bounds;
    const k = Math.max(SCALES[0], Math.min(1.5, this.scaleToFit()));
    this.takeOver(
      new ZoomTransform(k, this.size.width / 2 - (k * (left + right)) / 2, MARGIN - k * top),
    );
  }

  zoomBy(factor: number): void {
    const { k, x, y } = this.goal ?? this.transform.value;
    const ratio = Math.max(SCALES[0], Math.min(SCALES[1], k * factor)) / k;
    // While the top node is in view, it stays where it is.
    const [cx, cy] = [this.size.width / 2, y >= 0 ? y : this.size.height / 2];
    this.takeOver(new ZoomTransform(k * ratio, cx + (x - cx) * ratio, cy + (y - cy) * ratio));
  }

  /** Pan just far enough to bring a card into view. */
  reveal(point: Point): void {
    const { k, x, y } = this.goal ?? this.transform.value;
    const pull = (at: number, room: number, edge: number) =>
      Math.max(edge, Math.min(room - edge, at)) - at;
    const dx = pull(x + k * point.x, this.size.width, (k * CARD.width) / 2);
    const dy = pull(y + k * (point.y + CARD.height / 2), this.size.height, k * CARD.height * 0.75);
    if (dx || dy) this.takeOver(new ZoomTransform(k, x + dx, y + dy));
  }

  private scaleToFit(): number {
    const { left, right, top, bottom } = this.bounds;
    const { width, height } = this.size;
    return Math.min((width - 2 * MARGIN) / (right - left), (height - 2 * MARGIN) / (bottom - top));
  }

  private takeOver(goal: ZoomTransform): void {
    this.following.value = false;
    this.moveTo(goal);
  }

  private moveTo(goal: ZoomTransform): void {
    if (String(goal) === String(this.goal)) return;
    const from = this.transform.peek();
    const duration = this.goal && !reducedMotion() ? GLIDE_MS : 0;
    const began = performance.now();
    this.goal = goal;
    cancelAnimationFrame(this.glide);
    const tick = () => {
      const done = duration ? Math.min(1, (performance.now() - began) / duration) : 1;
      const mix = (a: number, b: number) => b + (a - b) * (1 - done) ** 3;
      const now = new ZoomTransform(mix(from.k, goal.k), mix(from.x, goal.x), mix(from.y, goal.y));
      if (this.svg) select(this.svg).call(this.behaviour.transform, now);
      if (done < 1) this.glide = requestAnimationFrame(tick);
    };
    tick();
  }
}
