/** The rollout, trailing off its leaf into a strip that is plainly not part of the tree. */

import { filledCell } from "../boards/geometry";
import { MiniBoard } from "../boards/Picture";
import { text } from "../locales";
import { clip } from "../locales/fitting";
import { moveName, outcomeName } from "../locales/names";
import type { Scene, Viewer } from "../state/viewer";
import type { Size } from "../ui/useSize";
import type { Camera } from "./camera";
import { CARD, type Point } from "./layout";

export const STRIP_HEIGHT = 104;
const SLOT = 52;
const RESULT_ROOM = 150;

interface Props {
  viewer: Viewer;
  scene: Scene;
  camera: Camera;
  leaf: Point | undefined;
  size: Size;
  scale: number;
}

function Trail({ camera, leaf, size, scale }: Omit<Props, "viewer" | "scene">) {
  if (!leaf) return null;
  const [x, y] = camera.transform.value.apply([leaf.x, leaf.y + CARD.height]);
  const end = size.height - STRIP_HEIGHT * scale + 8;
  return (
    <svg class="trail" aria-hidden="true">
      {y < end && <path d={`M${x} ${y}V${end}`} />}
    </svg>
  );
}

export function RolloutStrip({ viewer, scene, ...geometry }: Props) {
  const t = text();
  const { summary, step } = scene;
  const frame = viewer.frame.value;
  if (!step || !frame) return null;
  const boards = viewer.rollout.value;
  const slots = Math.max(
    2,
    Math.floor((geometry.size.width / geometry.scale - RESULT_ROOM) / SLOT),
  );
  const first = Math.max(0, frame.index - slots);
  return (
    <>
      <Trail {...geometry} />
      <figure class="rollout simulate" style={{ fontSize: `${12 * geometry.scale}px` }}>
        <figcaption>{t.rolloutStrip(frame.index, step.simulation.moves.length)}</figcaption>
        <ol>
          {first > 0 && <li aria-hidden="true">…</li>}
          {step.simulation.moves.slice(first, frame.index).map((move, offset) => {
            const board = boards[first + offset + 1] ?? [];
            const last = filledCell(summary.layout, boards[first + offset], board);
            return (
              <li key={first + offset}>
                <MiniBoard game={summary} board={board} last={last} />
                <span>{clip(moveName(move.label), 7)}</span>
              </li>
            );
          })}
          {frame.isLast && (
            <li class="result">{outcomeName(step.simulation.outcomes[0] ?? [], summary)}</li>
          )}
        </ol>
      </figure>
    </>
  );
}
