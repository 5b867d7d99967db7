/** The middle of the page: one of three views of the tree, with its tools and legend. */

import { useEffect, useMemo, useRef } from "preact/hooks";
import { text } from "../locales";
import { clip } from "../locales/fitting";
import { moveName, rootName } from "../locales/names";
import { view } from "../state/lab";
import type { Scene } from "../state/scenes";
import type { Viewer } from "../state/viewer";
import { onKeys } from "../ui/keys";
import { Camera, ZOOM_STEP } from "./camera";
import { Inspector } from "./Inspector";
import { backToPath, focusOn, togglePrincipal } from "./navigate";
import { Overview } from "./Overview";
import { TreeCanvas } from "./TreeCanvas";
import { TreeTable } from "./TreeTable";
import { TreeTools } from "./TreeTools";

const MAX_CRUMBS = 8;

function Breadcrumbs({ viewer, scene }: { viewer: Viewer; scene: Scene }) {
  const t = text();
  const { trail } = scene.tree;
  if (trail.length < 2) return null;
  const shown = trail.filter((_, index) => index === 0 || index >= trail.length - MAX_CRUMBS);
  return (
    <nav class="breadcrumbs" aria-label={t.breadcrumbs}>
      {shown.map(({ id, label }) => (
        <button key={id} type="button" class="link" onClick={() => focusOn(viewer, id)}>
          {label === null
            ? rootName(scene.summary) + (shown.length < trail.length ? " …" : "")
            : clip(moveName(label), 16)}
        </button>
      ))}
    </nav>
  );
}

export function TreePane({
  viewer,
  scene,
  hints,
}: {
  viewer: Viewer;
  scene: Scene;
  hints?: boolean;
}) {
  const t = text();
  const pane = useRef<HTMLElement>(null);
  const camera = useMemo(() => new Camera(), []);
  const follow = () => {
    camera.following.value = true;
  };
  const top = scene.treeQuery.node;
  useEffect(follow, [scene.searchKey, top, view.value, scene.isExploring]);
  useEffect(
    () =>
      onKeys({
        "+": () => camera.zoomBy(ZOOM_STEP),
        "=": () => camera.zoomBy(ZOOM_STEP),
        "-": () => camera.zoomBy(1 / ZOOM_STEP),
        f: () => camera.fit(),
        g: () => {
          follow();
          backToPath(viewer);
        },
        v: () => togglePrincipal(viewer),
        Escape: () => {
          viewer.inspected.value = null;
        },
      }),
    [],
  );
  return (
    <section ref={pane} class="tree-pane" aria-label={t.views.tree}>
      <TreeTools viewer={viewer} scene={scene} camera={camera} pane={() => pane.current} />
      <Breadcrumbs viewer={viewer} scene={scene} />
      <div class="stage">
        {view.value === "tree" && (
          <TreeCanvas viewer={viewer} scene={scene} camera={camera} hints={hints} />
        )}
        {view.value === "shape" && <Overview viewer={viewer} scene={scene} camera={camera} />}
        {view.value === "table" && <TreeTable viewer={viewer} scene={scene} />}
        <Inspector viewer={viewer} scene={scene} />
      </div>
    </section>
  );
}
