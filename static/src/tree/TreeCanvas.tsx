/** The tree as cards and edges. */

import { useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { text } from "../locales";
import type { ShownNode } from "../state/figures";
import { isEditable } from "../state/lab";
import { playing, speed } from "../state/player";
import { report } from "../state/status";
import type { Scene, Viewer } from "../state/viewer";
import { useSize } from "../ui/useSize";
import { type Camera, STRETCH } from "./camera";
import { Drawing } from "./Drawing";
import { boundsOf, CARD, columnWidth, LEVEL, layOut, type Point } from "./layout";
import { marksAt } from "./marks";
import { unfold, walk } from "./navigate";
import { RolloutStrip, STRIP_HEIGHT } from "./RolloutStrip";

const MAX_DRAWN = 1600;
const MAX_GLIDING = 200;
const FASTEST_GLIDING = 5;

interface Props {
  viewer: Viewer;
  scene: Scene;
  camera: Camera;
}

/** The scale at which cards are meant to be read: larger where there is room, or an audience. */
function readingScale(width: number): number {
  const type = Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
  return Math.max(type, Math.min(1.3, width / 900));
}

/** The hovered root move's subtree, as far as it is drawn. */
function subtreeOf(nodes: ShownNode[], action: number | null): Set<number> {
  const inside = new Set<number>();
  for (const node of nodes) {
    if (node.parent === 0 ? node.action === action : inside.has(node.parent ?? -1))
      inside.add(node.id);
  }
  return inside;
}

export function TreeCanvas({ viewer, scene, camera }: Props) {
  const t = text();
  const box = useRef<HTMLDivElement>(null);
  const svg = useRef<SVGSVGElement>(null);
  const world = useRef<SVGGElement>(null);
  const size = useSize(box);
  const [nodes, frame, zoom] = [viewer.nodes.value, viewer.frame.value, camera.level.value];
  const following = camera.following.value;
  const columns = Number(scene.treeQuery.width);
  const pitch = columnWidth(scene.summary.layout);
  const places = useMemo(() => layOut(scene.tree.nodes, columns, pitch), [scene.tree, columns]);
  const { active, roles, gains } = marksAt(scene, frame);
  const hovered = subtreeOf(nodes, viewer.hoveredAction.value);
  const principal = new Set(viewer.principal.value ? scene.tree.principal_variation : []);
  const canHint = isEditable(scene.summary);
  const simulating = frame?.phase === "simulate" && scene.step?.simulation.source === "rollout";
  const scale = useMemo(() => readingScale(size.width), [size]);
  // Gliding needs time to be seen, and would cost too many frames in a very large drawing.
  const smooth = nodes.length <= MAX_GLIDING && !(playing.value && speed.value > FASTEST_GLIDING);

  useLayoutEffect(() => (svg.current ? camera.attach(svg.current) : undefined), [camera]);
  // Written straight to the element: panning must not render the tree again.
  useLayoutEffect(
    () =>
      camera.transform.subscribe((now) => world.current?.setAttribute("transform", String(now))),
    [camera],
  );
  useEffect(() => {
    if (!size.width) return;
    const width = Math.max(2, Math.floor((size.width - 16) / (pitch * scale * 0.95)));
    const depth = Math.max(
      2,
      Math.floor((size.height / (scale * 0.9) - CARD.height - CARD.stub - 30) / LEVEL),
    );
    if (width === viewer.room.value.width && depth === viewer.room.value.depth) return;
    viewer.room.value = { width, depth };
    viewer.redraw().catch(report);
  }, [size, scale, viewer, pitch]);
  useLayoutEffect(() => {
    camera.size = size;
    camera.bounds = boundsOf(places.values(), pitch);
    if (!following || !size.width) return;
    const smallest = viewer.detail.value === "few" || frame ? scale * 0.9 : 0.05;
    camera.follow(places.get(active ?? -1), simulating ? STRIP_HEIGHT * scale : 0, [
      smallest,
      scale * 1.5,
    ]);
  }, [size, places, active, following, simulating]);

  const classOf = ({ id }: ShownNode) => {
    const resting = principal.has(id) || !frame ? "" : "dim";
    const role = hovered.size ? (hovered.has(id) ? "hovered" : "dim") : (roles.get(id) ?? resting);
    // A level that the pane would cut through is left out; its edges show that there is more.
    const y = places.get(id)?.y ?? 0;
    const isCut = following && (y < camera.topmost.value - 1 || y > camera.lowest.value + 1);
    const marks = [
      isCut && "beyond",
      id === active && "active",
      principal.has(id) && "principal",
      id === viewer.inspected.value && "inspected",
    ];
    return [role, ...marks].filter(Boolean).join(" ");
  };
  // A path thousands deep is drawn only around the stretch that is in view.
  const stretch = nodes.length > MAX_DRAWN ? camera.stretch.value : null;
  const isNear =
    stretch === null ? undefined : ({ y }: Point) => Math.abs(y / STRETCH - stretch) < 2;
  const onClick = (event: MouseEvent) => {
    const target = (event.target as Element).closest<SVGElement>("[data-stub], [data-node]");
    if (target?.dataset.stub) unfold(viewer, Number(target.dataset.stub));
    else viewer.inspected.value = target ? Number(target.dataset.node) : null;
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const place = places.get(walk(viewer, places, event) ?? -1);
    if (place) camera.reveal(place);
  };

  return (
    <div ref={box} class="canvas">
      <svg
        ref={svg}
        class="tree"
        role="application"
        aria-label={t.treeKeys}
        tabindex={0}
        onClick={onClick}
        onKeyDown={onKeyDown}
      >
        <g ref={world} class={smooth ? "world smooth" : "world"}>
          <Drawing
            key={scene.searchKey}
            game={scene.summary}
            nodes={nodes}
            places={places}
            zoom={zoom}
            classOf={classOf}
            gains={gains}
            isNear={isNear}
          />
        </g>
      </svg>
      {simulating && (
        <RolloutStrip
          viewer={viewer}
          scene={scene}
          camera={camera}
          leaf={places.get(active ?? -1)}
          size={size}
          scale={scale}
        />
      )}
      {scene.summary.iterations === 0 && nodes.length === 1 && canHint && (
        <p class="hint">{scene.summary.position.is_terminal ? t.hintOver : t.hintStart}</p>
      )}
    </div>
  );
}
