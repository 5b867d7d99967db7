/** The tree as cards and edges. */

import { useSignalEffect } from "@preact/signals";
import { useEffect, useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { filledCell, isGrid } from "../boards/geometry";
import { text } from "../locales";
import type { ShownNode } from "../state/figures";
import { playing, speed } from "../state/player";
import { report } from "../state/status";
import type { Scene, Viewer } from "../state/viewer";
import { useSize } from "../ui/useSize";
import type { Camera, Zoom } from "./camera";
import { boundsOf, CARD, COLUMN, LEVEL, layOut, type Point } from "./layout";
import { marksAt } from "./marks";
import { NodeCard } from "./NodeCard";
import { unfold, walk } from "./navigate";
import { RolloutStrip, STRIP_HEIGHT } from "./RolloutStrip";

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

/** An edge drops straight past the level's stubs before it turns, so it never runs behind one. */
function edgePath(from: Point, to: Point, zoom: Zoom, stubs: boolean): string {
  if (zoom === "dots")
    return `M${from.x} ${from.y + CARD.height / 2}L${to.x} ${to.y + CARD.height / 2}`;
  const start = from.y + CARD.height;
  const [y0, y1] = [
    start + (stubs ? CARD.stub : 0),
    to.y - CARD.label * (zoom === "boards" ? 1 : 1.4),
  ];
  const middle = (y0 + y1) / 2;
  return `M${from.x} ${start}V${y0}C${from.x} ${middle} ${to.x} ${middle} ${to.x} ${y1}`;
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
  const places = useMemo(() => layOut(scene.tree.nodes, columns), [scene.tree, columns]);
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const { active, roles, gains } = marksAt(scene, frame);
  const hovered = subtreeOf(nodes, viewer.hoveredAction.value);
  const principal = new Set(viewer.principal.value ? scene.tree.principal_variation : []);
  const simulating = frame?.phase === "simulate" && scene.step?.simulation.source === "rollout";
  const scale = useMemo(() => readingScale(size.width), [size]);
  // Gliding needs time to be seen, and would cost too many frames in a very large drawing.
  const smooth = nodes.length <= MAX_GLIDING && !(playing.value && speed.value > FASTEST_GLIDING);
  const topVisits = Math.max(1, nodes[0]?.visits ?? 1);

  useLayoutEffect(() => (svg.current ? camera.attach(svg.current) : undefined), [camera]);
  // Written straight to the element: panning must not render the tree again.
  useSignalEffect(() => world.current?.setAttribute("transform", String(camera.transform.value)));
  useEffect(() => {
    if (!size.width) return;
    const width = Math.max(3, Math.floor((size.width - 16) / (COLUMN * scale * 0.95)));
    const depth = Math.max(
      2,
      Math.floor((size.height / (scale * 0.9) - CARD.height - CARD.stub - 30) / LEVEL),
    );
    if (width === viewer.room.value.width && depth === viewer.room.value.depth) return;
    viewer.room.value = { width, depth };
    viewer.redraw().catch(report);
  }, [size, scale, viewer]);
  useLayoutEffect(() => {
    camera.size = size;
    camera.bounds = boundsOf(places.values());
    if (!following || !size.width) return;
    const smallest = viewer.detail.value === "few" || frame ? scale * 0.9 : 0.05;
    camera.follow(places.get(active ?? -1), simulating ? STRIP_HEIGHT * scale : 0, [
      smallest,
      scale * 1.5,
    ]);
  }, [size, places, active, following, simulating]);

  const classOf = (id: number) => {
    if (hovered.size) return hovered.has(id) ? "hovered" : "dim";
    return roles.get(id) ?? (principal.has(id) ? "" : frame ? "dim" : "");
  };
  const isLit = ({ id }: ShownNode) => /lit|trodden|in-flight/.test(classOf(id));
  const stubbed = new Set(
    scene.tree.nodes.filter((node) => node.hidden_children).map(({ id }) => places.get(id)?.y),
  );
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
          <g key={scene.searchKey}>
            {[...nodes.filter((node) => !isLit(node)), ...nodes.filter(isLit)].map((node) => {
              const parent = byId.get(node.parent ?? -1);
              const [from, to] = [places.get(node.parent ?? -1), places.get(node.id)];
              if (!parent || !from || !to) return null;
              const d = edgePath(from, to, zoom, stubbed.has(from.y));
              const weight = 1.2 + 9 * (node.visits / topVisits) ** 0.7;
              return (
                <path
                  key={node.id}
                  class={`edge ${classOf(node.id)} ${principal.has(node.id) ? "principal" : ""}`}
                  d={d}
                  style={{
                    d: `path("${d}")`,
                    strokeWidth:
                      (zoom === "boards" ? 1 : 2) * Math.max(weight, isLit(node) ? 3 : 0),
                  }}
                />
              );
            })}
          </g>
          <g key={-scene.searchKey}>
            {nodes.map((node) => (
              <NodeCard
                key={node.id}
                node={node}
                game={scene.summary}
                place={places.get(node.id) ?? { x: 0, y: 0 }}
                last={
                  isGrid(scene.summary.layout)
                    ? filledCell(byId.get(node.parent ?? -1)?.board, node.board)
                    : undefined
                }
                zoom={zoom}
                share={node.visits / topVisits}
                gain={gains.get(node.id)}
                classes={[
                  classOf(node.id),
                  node.id === active && "active",
                  node.is_terminal && "terminal",
                  principal.has(node.id) && "principal",
                  node.id === viewer.inspected.value && "inspected",
                ]
                  .filter(Boolean)
                  .join(" ")}
              />
            ))}
          </g>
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
      {scene.summary.iterations === 0 && nodes.length === 1 && (
        <p class="hint">{scene.summary.position.is_terminal ? t.hintOver : t.hintStart}</p>
      )}
    </div>
  );
}
