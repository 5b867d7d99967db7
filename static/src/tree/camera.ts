/** Panning and zooming a tree, by hand or by following the search. */

import { computed, signal } from "@preact/signals";
import { select } from "d3-selection";
import { type D3ZoomEvent, ZoomTransform, zoom } from "d3-zoom";
import { useLayoutEffect, useRef } from "preact/hooks";
import { reducedMotion } from "../state/prefs";
import { isEmbedded } from "../ui/screen";
import type { Size } from "../ui/useSize";
import { MARGIN } from "./layout/arrange";
import { type Bounds, type Box, clamp } from "./layout/shapes";

export type Zoom = "dots" | "numbers" | "boards";

/** A length of the drawing: about 60 levels, which fill the pane when zoomed far out. */
export const STRETCH = 9000;

export const ZOOM_STEP = 1.4;

const GLIDE_MS = 320;
const SCALES: [number, number] = [0.03, 4];

export class Camera {
  readonly transform = signal(new ZoomTransform(1, 0, 0));
  readonly following = signal(true);
  readonly level = computed<Zoom>(() => {
    const { k } = this.transform.value;
    return k < 0.3 ? "dots" : k < 0.65 ? "numbers" : "boards";
  });
  /** Which stretch is in the middle of the pane. */
  readonly stretch = computed(() =>
    Math.round(this.transform.value.invertY(this.size.height / 2) / STRETCH),
  );
  size: Size = { width: 0, height: 0 };
  bounds: Bounds = { left: 0, right: 0, top: 0, bottom: 0 };

  private svg: SVGSVGElement | null = null;
  private glide = 0;
  private goal: ZoomTransform | null = null;
  private readonly behaviour = zoom<SVGSVGElement, unknown>()
    .scaleExtent(SCALES)
    .clickDistance(4)
    .filter((event) => !event.button && !this.scrollsThePage(event))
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

  /** A drawing that was laid out for this pane. */
  show(k: number, middle: number): void {
    this.moveTo(new ZoomTransform(k, this.size.width / 2 - k * middle, k * MARGIN));
  }

  /** A drawing of any size: all of it, or else the part around one card, large enough to read. */
  survey(anchor: Box | undefined, reading: number): void {
    const k = Math.min(reading, this.scaleToFit());
    if (!anchor || k > 0.8 * reading) {
      this.fitAt(k);
      return;
    }
    const { left, right, bottom } = this.bounds;
    const { width, height } = this.size;
    const x = clamp(
      width / 2 - reading * anchor.x,
      width - MARGIN - reading * right,
      MARGIN - reading * left,
    );
    const y = Math.max(
      height / 2 - reading * (anchor.y + anchor.height),
      height - MARGIN - reading * bottom,
    );
    this.moveTo(new ZoomTransform(reading, x, Math.min(MARGIN, y)));
  }

  fit(): void {
    this.following.value = false;
    this.fitAt(Math.min(1.5, this.scaleToFit()));
  }

  zoomBy(factor: number): void {
    const { k, x, y } = this.goal ?? this.transform.value;
    const ratio = Math.max(SCALES[0], Math.min(SCALES[1], k * factor)) / k;
    // While the top node is in view, it stays where it is.
    const [cx, cy] = [this.size.width / 2, y >= 0 ? y : this.size.height / 2];
    this.takeOver(new ZoomTransform(k * ratio, cx + (x - cx) * ratio, cy + (y - cy) * ratio));
  }

  /** Pan just far enough to bring a card into view. */
  reveal(card: Box): void {
    const { k, x, y } = this.goal ?? this.transform.value;
    const pull = (at: number, room: number, edge: number) =>
      Math.max(edge, Math.min(room - edge, at)) - at;
    const dx = pull(x + k * card.x, this.size.width, (k * card.width) / 2);
    const dy = pull(y + k * (card.y + card.height / 2), this.size.height, (k * card.height) / 2);
    if (dx || dy) this.takeOver(new ZoomTransform(k, x + dx, y + dy));
  }

  /** One finger does where the drawing fits; in an embed it always does, and so does the wheel. */
  private scrollsThePage(event: Partial<TouchEvent>): boolean {
    if (event.type === "wheel") return isEmbedded.value && !event.ctrlKey;
    return event.touches?.length === 1 && (isEmbedded.value || !!this.svg?.matches(".fitted"));
  }

  private fitAt(k: number): void {
    this.show(Math.max(SCALES[0], k), (this.bounds.left + this.bounds.right) / 2);
  }

  private scaleToFit(): number {
    const { left, right, top, bottom } = this.bounds;
    const { width, height } = this.size;
    return Math.min(width / (right - left + 2 * MARGIN), height / (bottom - top + 2 * MARGIN));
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

/** The refs for a picture that takes the gestures, and for the group in it that moves. */
export function useCamera(camera: Camera) {
  const [svg, world] = [useRef<SVGSVGElement>(null), useRef<SVGGElement>(null)];
  useLayoutEffect(() => (svg.current ? camera.attach(svg.current) : undefined), [camera]);
  // Written straight to the element: panning must not render the tree again.
  useLayoutEffect(
    () =>
      camera.transform.subscribe((now) => world.current?.setAttribute("transform", String(now))),
    [camera],
  );
  return { svg, world };
}
