/** The whole search at a glance: a branch is as thick as its visits, and coloured for one player. */

import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Summary, TreeView } from "../api/types";
import { LargeBoard } from "../boards/Board";
import { hasPicture } from "../boards/geometry";
import { text } from "../locales";
import { clip } from "../locales/fitting";
import { estimateName, nodeLabel } from "../locales/names";
import { valueText } from "../locales/values";
import { fullPath } from "../state/frames";
import { asShown, type ShownNode, soleHolder } from "../state/holders";
import { view } from "../state/lab";
import { decidedPath, type Scene } from "../state/scenes";
import { useFetched } from "../state/useFetched";
import type { Viewer } from "../state/viewer";
import { lineColour } from "../ui/colours";
import { type Size, useSize } from "../ui/useSize";
import { type Camera, useCamera } from "./camera";
import { farCorner } from "./Loupe";
import { MARGIN } from "./layout/arrange";
import { type Branch, branchesOf } from "./layout/branches";
import { focusOn } from "./navigate";

const [MAX_NODES, MOST_DOTTED, MOST_NAMED] = [1500, 250, 30];
const [THINNEST, THICKEST] = [0.6, 22];
const [LETTER, LINE, REACH] = [8.5, 17, 40];

type Shown = Branch<ShownNode>;

interface Props {
  viewer: Viewer;
  scene: Scene;
  camera: Camera;
}

export function overviewHolder(scene: Scene): number {
  return soleHolder(scene) ?? scene.summary.position.to_play ?? 0;
}

const thickness = ({ share }: Shown) => Math.max(THINNEST, THICKEST * Math.sqrt(share));
const nameOf = ({ node }: Shown, game: Summary) => clip(nodeLabel(node.label, game), 8);

function curveOf({ x, y, parent = { x, y } as Shown }: Shown): string {
  const [from, to, middle] = [parent.x, x, (parent.y + y) / 2].map((each) => each.toFixed(1));
  return `M${from} ${parent.y.toFixed(1)}C${from} ${middle} ${to} ${middle} ${to} ${y.toFixed(1)}`;
}

/** The most visited, each where it is clear of those before it. */
function named(branches: Shown[], game: Summary, width: number): Shown[] {
  const half = (branch: Shown) =>
    (LETTER * nameOf(branch, game).replace(/[^ -~]/g, "mm").length) / 2 + 3;
  const kept: Shown[] = [];
  for (const one of branches.toSorted((a, b) => b.share - a.share)) {
    const isApart = (other: Shown) =>
      Math.abs(one.y - other.y) > LINE || Math.abs(one.x - other.x) > half(one) + half(other);
    if (one.x > half(one) && one.x < width - half(one) && kept.every(isApart)) kept.push(one);
    if (kept.length === MOST_NAMED) break;
  }
  return kept;
}

function Branches({ branches, game, width }: { branches: Shown[]; game: Summary; width: number }) {
  const colour = ({ node }: Shown) => lineColour(node.proven ?? node.value, game);
  return (
    <>
      {branches
        .toSorted((a, b) => a.share - b.share)
        .map((branch) => (
          <path
            key={branch.node.id}
            data-node={branch.node.id}
            d={curveOf(branch)}
            stroke={colour(branch)}
            stroke-width={thickness(branch).toFixed(2)}
          />
        ))}
      {(branches.length <= MOST_DOTTED ? branches : []).map((branch) => (
        <circle
          key={branch.node.id}
          cx={branch.x}
          cy={branch.y}
          r={thickness(branch) / 2 + 1.5}
          fill={colour(branch)}
        />
      ))}
      {named(branches, game, width).map((branch) => (
        <text key={branch.node.id} x={branch.x} y={branch.y}>
          {nameOf(branch, game)}
        </text>
      ))}
    </>
  );
}

/** The position under the pointer, in the far corner. */
function Sighted({ scene, branch, size }: { scene: Scene; branch: Shown; size: Size }) {
  const { summary, iteration, treeQuery } = scene;
  const { id, label, visits, value } = branch.node;
  const query = { at: iteration, c: treeQuery.c, node: id, depth: 0 };
  const [found] = useFetched<TreeView>(scene, "tree", query)?.nodes ?? [];
  const corner = farCorner(2 * branch.x < size.width, 2 * branch.y < size.height);
  return (
    <figure class="loupe" style={corner}>
      <figcaption>
        {text().nodeSummary(
          nodeLabel(label, summary),
          visits,
          estimateName(summary).word,
          valueText(value, summary),
        )}
      </figcaption>
      {found?.id === id && hasPicture(summary.layout) && (
        <LargeBoard game={summary} board={found.board} isOver={found.is_terminal} />
      )}
    </figure>
  );
}

export function Overview({ viewer, scene, camera }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const { svg, world } = useCamera(camera);
  const size = useSize(box);
  const [sighted, setSighted] = useState<number | null>(null);
  const { summary, step, iteration, treeQuery } = scene;
  const query = {
    at: iteration,
    c: treeQuery.c,
    node: treeQuery.node,
    max_nodes: MAX_NODES,
    boards: false,
    every_player: true,
  };
  const tree = useFetched<TreeView>(scene, "tree", query);
  const shownFor = overviewHolder(scene);
  const branches = useMemo(() => {
    return branchesOf(
      (tree?.nodes ?? []).map((node) => asShown({ summary, shownFor }, node)),
      size,
    );
  }, [tree, size, shownFor]);
  const drawing = useMemo(
    () => <Branches branches={branches} game={summary} width={size.width} />,
    [branches, text()],
  );
  useLayoutEffect(() => {
    camera.size = size;
    camera.bounds = {
      left: MARGIN,
      right: size.width - MARGIN,
      top: MARGIN,
      bottom: size.height - MARGIN,
    };
    if (camera.following.value) camera.show(1, size.width / 2);
  }, [size, camera.following.value]);

  const nearest = ({ clientX, clientY }: MouseEvent) => {
    const { left = 0, top = 0 } = box.current?.getBoundingClientRect() ?? {};
    const { value: transform } = camera.transform;
    const [x, y] = transform.invert([clientX - left, clientY - top]);
    const away = (branch: Shown) => Math.hypot(branch.x - x, branch.y - y) - thickness(branch) / 2;
    const near = branches.filter((branch) => away(branch) < REACH / transform.k);
    return near.sort((a, b) => away(a) - away(b))[0]?.node.id ?? null;
  };
  const goThere = (event: MouseEvent) => {
    const id = nearest(event);
    if (id === null) return;
    view.value = "tree";
    focusOn(viewer, id);
  };
  const hovered = branches.find(({ node }) => node.id === sighted);
  const lit = new Set(step ? fullPath(step) : decidedPath(scene));
  if (hovered) lit.clear();
  for (let each = hovered; each; each = each.parent) lit.add(each.node.id);
  return (
    <div ref={box} class="canvas">
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: the table view focuses nodes by keyboard */}
      <svg
        ref={svg}
        class={camera.following.value ? "whole-tree fitted" : "whole-tree"}
        role="img"
        aria-label={text().shapeHelp}
        onClick={goThere}
        onPointerMove={(event) => setSighted(event.buttons ? null : nearest(event))}
        onPointerLeave={() => setSighted(null)}
      >
        <g ref={world} class="world">
          {drawing}
          <path
            class="lit"
            d={branches.flatMap((each) => (lit.has(each.node.id) ? curveOf(each) : [])).join("")}
          />
        </g>
      </svg>
      {hovered && <Sighted scene={scene} branch={hovered} size={size} />}
    </div>
  );
}
