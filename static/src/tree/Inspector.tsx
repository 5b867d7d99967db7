/** Everything known of one node. */

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Crumb } from "../api/types";
import { LargeBoard } from "../boards/Board";
import { filledCell, hasPicture } from "../boards/geometry";
import { Terms } from "../glossary/Terms";
import { text } from "../locales";
import {
  estimateName,
  lineName,
  moveName,
  playerName,
  provenName,
  rootName,
} from "../locales/names";
import { fixed, short, whole } from "../locales/numbers";
import { isRecomputed, valueText } from "../locales/values";
import type { ShownNode } from "../state/holders";
import { viewer as main } from "../state/lab";
import { jump } from "../state/player";
import { runUntil } from "../state/runs";
import type { Scene } from "../state/scenes";
import type { Viewer } from "../state/viewer";
import { Scroll } from "../ui/controls";
import { IconButton } from "../ui/Icon";
import { focusOn, unfold } from "./navigate";

function movesTo(node: ShownNode, nodes: ShownNode[], scene: Scene): string[] {
  const byId = new Map(nodes.slice(1).map((each) => [each.id, each]));
  const below = [];
  for (let at = byId.get(node.id); at; at = byId.get(at.parent ?? -1)) below.push(at);
  const line: Crumb[] = [...scene.tree.trail, ...below.reverse()];
  return line.flatMap(({ label, full_label }) =>
    label === null ? [] : moveName(full_label ?? label),
  );
}

export function Inspector({ viewer, scene }: { viewer: Viewer; scene: Scene }) {
  const t = text();
  const ref = useRef<HTMLElement>(null);
  const [onLeft, setOnLeft] = useState(false);
  const id = viewer.inspected.value;
  // It opens on the side away from its node.
  useLayoutEffect(() => {
    const stage = ref.current?.parentElement;
    const card = stage?.querySelector(`g[data-node="${id}"]`)?.getBoundingClientRect();
    if (stage && card) setOnLeft(card.x > stage.getBoundingClientRect().x + stage.clientWidth / 2);
  }, [id]);
  const nodes = viewer.nodes.value;
  const node = nodes.find((each) => each.id === id);
  if (!node) return null;
  const { summary } = scene;
  const { graph } = summary.search;
  // A graph has a position's children under just one of the moves that lead there.
  const alike = nodes.filter(
    (each) => each === node || (graph && each.position === (node.position ?? node.id)),
  );
  const children = alike.reduce(
    (sum, { id, hidden_children }) =>
      sum + hidden_children + nodes.filter(({ parent }) => parent === id).length,
    0,
  );
  const facts: [string, string | false][] = [
    [graph ? t.moveVisits : t.visits, whole(node.visits)],
    [t.positionVisits, graph && !node.is_chance && whole(node.position_visits ?? 0)],
    [t.virtualVisits, node.virtual > 0 && whole(node.virtual)],
    [t.valueSum, !isRecomputed(summary) && short(node.value_sum)],
    [estimateName(summary).title, valueText(node.value, summary, 4)],
    [t.plainMean, isRecomputed(summary) && valueText(node.mean, summary, 4)],
    [t.viewpoint, playerName(node.holder, summary)],
    [t.prior, node.prior !== null && fixed(node.prior, 4)],
    [t.probability, node.probability !== null && fixed(node.probability, 4)],
    [t.reward, summary.values.has_rewards && node.reward !== null && short(node.reward)],
    [t.children, node.is_terminal ? t.gameOverHere : whole(children)],
    [t.proven, node.proven !== null && provenName(node.proven, summary)],
  ];
  return (
    <aside
      class={onLeft ? "inspector left" : "inspector"}
      ref={ref}
      aria-label={t.inspector}
      aria-live="polite"
    >
      <header>
        <h2>{t.nodeNumber(node.id)}</h2>
        <IconButton
          icon="close"
          label={t.close}
          onClick={() => {
            viewer.inspected.value = null;
          }}
        />
      </header>
      <Scroll label={t.movesPlayed} class="moves-to">
        {movesTo(node, nodes, scene).join(summary.layout.kind === "prose" ? "\n› " : " › ") ||
          rootName(summary)}
      </Scroll>
      {node.other_line && <p class="other-line">{t.alsoReached(lineName(node.other_line, 24))}</p>}
      {node.text && summary.layout.kind !== "text" && (
        <Scroll label={t.nodeText} class="node-text">
          {node.text}
        </Scroll>
      )}
      <div class="facts">
        {hasPicture(summary.layout) && (
          <LargeBoard
            game={summary}
            board={node.board}
            last={filledCell(
              summary.layout,
              nodes.find((each) => each.id === node.parent)?.board,
              node.board,
            )}
            isOver={node.is_terminal}
          />
        )}
        <dl>
          {facts.map(
            ([name, value]) =>
              value && (
                <div key={name}>
                  <dt>
                    <Terms>{String(name)}</Terms>
                  </dt>
                  <dd>{value}</dd>
                </div>
              ),
          )}
        </dl>
      </div>
      <div class="buttons" hidden={viewer.recording !== null}>
        <button type="button" onClick={() => focusOn(viewer, node.id)}>
          {t.focusHere}
        </button>
        {node.hidden_children > 0 && (
          <button type="button" onClick={() => unfold(viewer, node.id)}>
            {t.unfold}
          </button>
        )}
        {viewer === main && (
          <button type="button" onClick={() => runUntil("node_visited", node.id)}>
            {t.untilVisited}
          </button>
        )}
        {node.created > 0 && (
          <button type="button" onClick={() => jump({ iteration: node.created, phase: "expand" })}>
            {t.createdAt(node.created)}
          </button>
        )}
      </div>
    </aside>
  );
}
