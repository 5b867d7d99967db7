/** The tree pane's one row of tools, and its legend. */

import { Terms } from "../glossary/Terms";
import { text } from "../locales";
import { estimateName, playerName } from "../locales/names";
import { hasOwnRange, valueBounds, valueText } from "../locales/values";
import { viewer as main, opener, VIEWS, view } from "../state/lab";
import type { Scene } from "../state/scenes";
import { report } from "../state/status";
import { type Viewer, valuesFor } from "../state/viewer";
import { LINE_SCALE, LOSS_DRAW_WIN } from "../ui/colours";
import { Select } from "../ui/controls";
import { Item, Menu } from "../ui/Menu";
import { type Camera, ZOOM_STEP } from "./camera";
import { exportTree, FORMATS } from "./export";
import { backToPath, togglePrincipal } from "./navigate";
import { overviewHolder } from "./Overview";

interface Props {
  viewer: Viewer;
  scene: Scene;
  camera: Camera;
}

function ViewMenu({ viewer, camera }: Props) {
  const t = text();
  return (
    <Menu label={t.view} class="right">
      {VIEWS.map((name) => (
        <Item
          key={name}
          isOn={view.value === name}
          onClick={() => {
            view.value = name;
          }}
        >
          {t.views[name]}
        </Item>
      ))}
      {view.value === "tree" && (
        <Item
          isOn={viewer.principal.value}
          title={t.principalHelp}
          onClick={() => togglePrincipal(viewer)}
        >
          {t.principal}
        </Item>
      )}
      {view.value !== "table" && (
        <>
          <hr />
          <Item onClick={() => camera.zoomBy(ZOOM_STEP)}>{t.zoomIn}</Item>
          <Item onClick={() => camera.zoomBy(1 / ZOOM_STEP)}>{t.zoomOut}</Item>
          <Item onClick={() => camera.fit()}>{t.fit}</Item>
        </>
      )}
    </Menu>
  );
}

function ValuesFor({ scene }: { scene: Scene }) {
  const t = text();
  const { summary, tree } = scene;
  const isSole = view.value === "shape";
  if (summary.players < 2 || !tree.nodes[0]?.value_sums) return null;
  const own = summary.search.bug
    ? t.valuesAsKept
    : summary.given
      ? t.valuesAsTyped
      : t.valuesForMover;
  const players = [...Array(summary.players).keys()];
  return (
    <Select
      label={t.whoseValues}
      value={
        isSole
          ? overviewHolder(scene)
          : (players.find((player) => player === valuesFor.value) ?? null)
      }
      options={[
        ...(isSole ? [] : [[null, own] as const]),
        ...players.map((player) => [player, t.valuesFor(playerName(player, summary))] as const),
      ]}
      onChange={(player) => {
        valuesFor.value = player;
      }}
    />
  );
}

function ExportMenu({ viewer, scene, pane }: Props & { pane: () => Element | null }) {
  const t = text();
  const formats = FORMATS.filter(
    (format) => view.value !== "table" || format === "dot" || format === "json",
  );
  return (
    <Menu label={t.export}>
      {viewer === main && scene.summary.iterations > 0 && (
        <Item onClick={opener("slides")}>{t.slides}</Item>
      )}
      {formats.map((format) => (
        <Item key={format} onClick={() => exportTree(format, scene, pane()).catch(report)}>
          {format === "dot" ? "Graphviz DOT" : format.toUpperCase()}
        </Item>
      ))}
    </Menu>
  );
}

function Legend({ viewer, scene }: Props) {
  const t = text();
  const { summary } = scene;
  const [low, high] = valueBounds(summary).map((end) =>
    valueText(end, summary, hasOwnRange(summary) || end % 1 ? 2 : 0),
  );
  const count = summary.search.graph ? t.legendGraph : t.legendVisits;
  const unborn =
    viewer.frame.value?.phase === "select" ? (scene.step?.expansion?.added.length ?? 0) : 0;
  return (
    <p class="legend">
      <span class="scale">
        {view.value === "shape" && summary.players > 1 ? (
          `${t.forPlayer(playerName(overviewHolder(scene), summary))}:`
        ) : (
          <Terms>{estimateName(summary).word}</Terms>
        )}{" "}
        {low}
        <i
          style={{
            background: `linear-gradient(to right, ${view.value === "shape" ? LINE_SCALE : LOSS_DRAW_WIN.join()})`,
          }}
        />
        {high}
      </span>
      <span class="count">{t.nodeCount(scene.tree.total_nodes - unborn)}</span>
      <span>
        <Terms>{view.value === "shape" ? t.legendShape : count}</Terms>
      </span>
    </p>
  );
}

/** There are no tools until there is more than a root to use them on. */
export function TreeTools(props: Props & { pane: () => Element | null }) {
  const { viewer, scene, camera } = props;
  const hasTree =
    scene.summary.iterations > 0 || scene.tree.total_nodes > 1 || view.value !== "tree";
  const hasStrayed = view.value !== "table" && (scene.isExploring || !camera.following.value);
  const back = () => {
    camera.following.value = true;
    backToPath(viewer);
  };
  return (
    <div class="toolbar">
      {hasTree && !viewer.recording && <ViewMenu {...props} />}
      {hasTree && <ValuesFor scene={scene} />}
      {hasStrayed && (
        <button type="button" class="back-to-path" onClick={back}>
          {text().backToPath}
        </button>
      )}
      {hasTree && <Legend {...props} />}
      {hasTree && !viewer.recording && <ExportMenu {...props} />}
    </div>
  );
}
