/** The middle of the page: one of three views of the tree, with its tools and legend. */

import { signal } from "@preact/signals";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { text } from "../locales";
import { clip } from "../locales/fitting";
import { moveName, playerName } from "../locales/names";
import { hasOwnRange, valueBounds, valueText } from "../locales/values";
import { report } from "../state/status";
import { DETAILS, type Scene, type Viewer } from "../state/viewer";
import { LOSS_DRAW_WIN } from "../ui/colours";
import { named, Segments, Select } from "../ui/controls";
import { IconButton } from "../ui/Icon";
import { onKeys } from "../ui/keys";
import { Menu } from "../ui/Menu";
import { Camera } from "./camera";
import { exportTree, FORMATS } from "./export";
import { Icicle } from "./Icicle";
import { Inspector } from "./Inspector";
import { focusOn } from "./navigate";
import { TreeCanvas } from "./TreeCanvas";
import { TreeTable } from "./TreeTable";

const VIEWS = ["tree", "shape", "table"] as const;
const ZOOM_STEP = 1.4;
const MAX_CRUMBS = 8;

const view = signal<(typeof VIEWS)[number]>("tree");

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
            ? t.root + (shown.length < trail.length ? " …" : "")
            : clip(moveName(label), 16)}
        </button>
      ))}
    </nav>
  );
}

function Legend({ viewer, scene }: { viewer: Viewer; scene: Scene }) {
  const t = text();
  const { summary } = scene;
  const { search } = summary;
  const [low, high] = valueBounds(summary);
  const unborn =
    viewer.frame.value?.phase === "select" ? (scene.step?.expansion?.added.length ?? 0) : 0;
  const whose = search.bug
    ? t.legendBug(playerName(summary.position.to_play ?? 0, summary))
    : summary.players > 1
      ? t.legendMover
      : t.legendAlone;
  return (
    <p class="legend">
      <span class="scale">
        {valueText(low, summary, hasOwnRange(summary) ? 2 : 0)}
        <i style={{ background: `linear-gradient(to right, ${LOSS_DRAW_WIN.join()})` }} />
        {valueText(high, summary, hasOwnRange(summary) ? 2 : 0)}
      </span>
      <span class={search.bug ? "warning" : undefined}>{whose}</span>
      <span>{view.value === "shape" ? t.legendShape : t.legendVisits}</span>
      <span class="count">{t.nodeCount(scene.tree.total_nodes - unborn)}</span>
    </p>
  );
}

export function TreePane({ viewer, scene }: { viewer: Viewer; scene: Scene }) {
  const t = text();
  const pane = useRef<HTMLElement>(null);
  const camera = useMemo(() => new Camera(), []);
  const follow = (on = !camera.following.value) => {
    camera.following.value = on;
  };
  const togglePrincipal = () => {
    viewer.principal.value = !viewer.principal.value;
    viewer.redraw().catch(report);
  };
  const top = scene.treeQuery.node;
  useEffect(() => follow(true), [scene.searchKey, top, viewer.detail.value]);
  useEffect(
    () =>
      onKeys({
        "+": () => camera.zoomBy(ZOOM_STEP),
        "=": () => camera.zoomBy(ZOOM_STEP),
        "-": () => camera.zoomBy(1 / ZOOM_STEP),
        f: () => camera.fit(),
        g: () => follow(),
        v: togglePrincipal,
        Escape: () => {
          viewer.inspected.value = null;
        },
      }),
    [],
  );
  return (
    <section ref={pane} class="tree-pane" aria-label={t.views.tree}>
      <div class="toolbar">
        <Segments
          label={t.view}
          value={view.value}
          options={named(VIEWS, t.views)}
          onChange={(chosen) => {
            view.value = chosen;
          }}
        />
        {view.value !== "shape" && (
          <Select
            label={t.detail}
            value={viewer.detail.value}
            options={named(DETAILS, t.details)}
            onChange={(detail) => {
              viewer.detail.value = detail;
              focusOn(viewer, viewer.focus.value);
            }}
          />
        )}
        {view.value === "tree" && (
          <>
            <button
              type="button"
              aria-pressed={camera.following.value}
              title={t.followHelp}
              onClick={() => follow()}
            >
              {t.follow}
            </button>
            <button
              type="button"
              aria-pressed={viewer.principal.value}
              title={t.principalHelp}
              onClick={togglePrincipal}
            >
              {t.principal}
            </button>
            <span class="group">
              <IconButton
                icon="minus"
                label={t.zoomOut}
                onClick={() => camera.zoomBy(1 / ZOOM_STEP)}
              />
              <IconButton icon="plus" label={t.zoomIn} onClick={() => camera.zoomBy(ZOOM_STEP)} />
              <IconButton icon="fit" label={t.fit} onClick={() => camera.fit()} />
            </span>
          </>
        )}
        <Menu label={t.export}>
          {FORMATS.map((format) => (
            <button
              key={format}
              type="button"
              disabled={view.value === "table" && (format === "svg" || format === "png")}
              onClick={() => exportTree(format, scene, pane.current).catch(report)}
            >
              {format === "dot" ? "Graphviz DOT" : format.toUpperCase()}
            </button>
          ))}
        </Menu>
      </div>
      <Breadcrumbs viewer={viewer} scene={scene} />
      <div class="stage">
        {view.value === "tree" && <TreeCanvas viewer={viewer} scene={scene} camera={camera} />}
        {view.value === "shape" && <Icicle viewer={viewer} scene={scene} />}
        {view.value === "table" && <TreeTable viewer={viewer} scene={scene} />}
        <Inspector viewer={viewer} scene={scene} />
      </div>
      <Legend viewer={viewer} scene={scene} />
    </section>
  );
}
