/** The tree as cards and edges. */

import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { Terms } from "../glossary/Terms";
import { text } from "../locales";
import { isEvaluated } from "../locales/values";
import { engineSide } from "../state/activity";
import { setEngineSide } from "../state/engine";
import { asShown, type ShownNode } from "../state/holders";
import { canSearch, viewer as main } from "../state/lab";
import { jump, playing, speed } from "../state/player";
import { answerWith, openChoice, votesAt } from "../state/predictions";
import { reducedMotion } from "../state/prefs";
import type { Scene } from "../state/scenes";
import type { Viewer } from "../state/viewer";
import { type Size, useSize } from "../ui/useSize";
import { type Camera, STRETCH, useCamera } from "./camera";
import { Descent } from "./drawing/Descent";
import { Drawing } from "./drawing/Drawing";
import { marksAt } from "./drawing/marks";
import { Rollout } from "./drawing/Rollout";
import { Loupe, type Sighted, sight } from "./Loupe";
import { arrange } from "./layout/arrange";
import { boundsOf, type Point } from "./layout/shapes";
import { unfold, walk } from "./navigate";
import { subjectOf } from "./subject";

const MAX_DRAWN = 1600;
const MAX_GLIDING = 200;
const FASTEST_GLIDING = 5;

interface Props {
  viewer: Viewer;
  scene: Scene;
  camera: Camera;
  /** Say what to press, while there is only a root. */
  hints?: boolean;
}

/** The scale at which cards are meant to be read: larger where there is room, or an audience. */
function readingScale(width: number): number {
  const type = Number.parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
  return Math.max(type, Math.min(1.4, width / 800));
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

/** The nodes of another line to a node's position. */
function otherLineTo(nodes: ShownNode[], id: number | null): Set<number> {
  return new Set(nodes.find((node) => node.id === id)?.other_line?.map((crumb) => crumb.id));
}

function Tree({ viewer, scene, camera, size }: Props & { size: Size }) {
  const { svg, world } = useCamera(camera);
  const [sighted, setSighted] = useState<Sighted | null>(null);
  const [asked, setAsked] = useState<{ moment: string; level: number } | null>(null);
  const [present, frame, following] = [
    viewer.nodes.value,
    viewer.frame.value,
    camera.following.value,
  ];
  const { step, summary } = scene;
  const moment = `${scene.searchKey} ${scene.iteration} ${frame?.phase} ${frame?.index}`;
  const subject = subjectOf(
    scene,
    frame,
    present,
    asked?.moment === moment ? asked.level : undefined,
  );
  const arranged = useMemo(
    () => arrange(subject, size, readingScale(size.width)),
    [subject.nodes, subject.path.length, subject.levels.join(), size],
  );
  const { active, roles, chips } = marksAt(scene, frame, present);
  for (const [node, count] of votesAt(scene, frame)) {
    const kind = chips.get(node)?.kind === "score chosen" ? "votes chosen" : "votes";
    chips.set(node, { kind, words: [text().votes(count), String(count)] });
  }
  const presentIds = new Set(present.map(({ id }) => id));
  const ahead =
    frame?.phase === "select"
      ? subject.nodes.filter(
          ({ id, created }) => created === scene.iteration && !presentIds.has(id),
        )
      : [];
  const nodes = [...present, ...ahead.map((node) => asShown(scene, node))];
  const hovered = subtreeOf(present, viewer.hoveredAction.value);
  const otherLine = otherLineTo(present, sighted?.node ?? viewer.inspected.value);
  const principal = new Set(viewer.principal.value ? scene.tree.principal_variation : []);
  // Gliding needs time to be seen, and would cost too many frames in a very large drawing.
  const smooth =
    arranged.cards.size <= MAX_GLIDING && !(playing.value && speed.value > FASTEST_GLIDING);

  useLayoutEffect(() => {
    camera.size = size;
    camera.bounds = boundsOf(arranged);
    if (!following) return;
    const unfolded = scene.isExploring ? viewer.opened.value.at(-1) : undefined;
    const top = viewer.focus.value || undefined;
    const anchor = arranged.cards.get((frame ? active : (unfolded ?? top)) ?? -1);
    if (arranged.view) camera.show(arranged.view.scale, arranged.view.middle);
    else camera.survey(anchor, readingScale(size.width));
  }, [size, arranged, active, following]);

  const classOf = (id: number) => {
    const resting = principal.has(id) || !frame ? "" : "dim";
    const role = hovered.size ? (hovered.has(id) ? "hovered" : "dim") : (roles.get(id) ?? resting);
    const marks = [
      id === active && "active",
      principal.has(id) && "principal",
      otherLine.has(id) && "other-line",
      id === viewer.inspected.value && "inspected",
    ];
    return [role, ...marks].filter(Boolean).join(" ");
  };
  // A path thousands deep is drawn only around the stretch that is in view.
  const stretch = arranged.cards.size > MAX_DRAWN ? camera.stretch.value : null;
  const isNear =
    stretch === null ? undefined : ({ y }: Point) => Math.abs(y / STRETCH - stretch) < 2;
  const open = (level: number) => {
    const isChoice =
      frame?.phase === "select" && !frame.isGuarded && step?.selection.choices[level - 1];
    if (isChoice && viewer === main)
      void jump({ iteration: scene.iteration, phase: "select", index: level - 1 });
    else setAsked({ moment, level });
  };
  const onClick = (event: MouseEvent) => {
    const target = (event.target as Element).closest<SVGElement>(
      "[data-stub], [data-fold], [data-node]",
    );
    const { stub, fold, node } = target?.dataset ?? {};
    const answer = openChoice(viewer)?.candidates.find((each) => String(each.node) === node);
    if (answer) answerWith(answer.action, viewer);
    else if (fold) open(subject.path.indexOf(Number(fold)));
    else if (target?.matches(".note")) open(subject.path.indexOf(Number(stub)) + 1);
    else if (stub) unfold(viewer, Number(stub));
    else viewer.inspected.value = node && !target?.matches(".ahead") ? Number(node) : null;
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const card = arranged.cards.get(walk(viewer, arranged.cards, event) ?? -1);
    if (card) camera.reveal(card);
  };
  const look = (event: Event) => {
    const isAhead = (event.target as Element).closest(".node.ahead");
    setSighted(isAhead ? null : sight(event.target, event.currentTarget as Element));
  };
  const isDescending =
    frame?.phase === "select" && !frame.index && !frame.isGuarded && smooth && !reducedMotion();

  return (
    <>
      <svg
        ref={svg}
        class={following && !scene.isExploring ? "tree fitted" : "tree"}
        role="application"
        aria-label={text().treeKeys}
        tabindex={0}
        onClick={onClick}
        onKeyDown={onKeyDown}
        onPointerOver={look}
        onFocusIn={look}
        onPointerLeave={(event) => event.pointerType === "mouse" && setSighted(null)}
        onFocusOut={() => setSighted(null)}
      >
        <g ref={world} class={smooth ? "world smooth" : "world"}>
          {step && (
            <Rollout
              scene={scene}
              step={step}
              frame={frame}
              boards={viewer.rollout.value}
              arranged={arranged}
            />
          )}
          <Drawing
            key={scene.searchKey}
            game={summary}
            nodes={nodes}
            arranged={arranged}
            zoom={camera.level.value}
            classOf={classOf}
            ahead={new Set(ahead.map(({ id }) => id))}
            chips={chips}
            isNear={isNear}
          />
          {step && isDescending && (
            <Descent key={moment} path={step.selection.path} links={arranged.links} />
          )}
        </g>
      </svg>
      {sighted && <Loupe viewer={viewer} scene={scene} sighted={sighted} />}
    </>
  );
}

export function TreeCanvas(props: Props) {
  const t = text();
  const box = useRef<HTMLDivElement>(null);
  const size = useSize(box);
  const { summary, tree } = props.scene;
  const hint = summary.position.is_terminal
    ? t.hintOver
    : canSearch(summary) && (engineSide.value === "none" ? t.hintStart : t.yourMove);
  return (
    <div ref={box} class="canvas">
      {size.width > 0 && size.height > 0 && <Tree {...props} size={size} />}
      {props.hints && hint && !summary.iterations && tree.total_nodes === 1 && (
        <div class="hint">
          {!summary.ply && !summary.given && engineSide.value === "none" && (
            <p>
              <Terms>{isEvaluated(summary) ? t.purposeEvaluated : t.purpose}</Terms>
            </p>
          )}
          <p>
            <Terms>{hint}</Terms>
          </p>
          {summary.players === 2 &&
            !summary.given &&
            canSearch(summary) &&
            engineSide.value === "none" && (
              <button
                type="button"
                onClick={() => setEngineSide(1 - (summary.position.to_play ?? 0))}
              >
                {t.playAgainst}
              </button>
            )}
        </div>
      )}
    </div>
  );
}
