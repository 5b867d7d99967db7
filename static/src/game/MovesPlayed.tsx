/** The game's moves, each of which leads to its own position and search. */

import { useLayoutEffect, useRef } from "preact/hooks";
import type { Summary } from "../api/types";
import { isLarge } from "../boards/geometry";
import { text } from "../locales";
import { clip } from "../locales/fitting";
import { playedName } from "../locales/names";
import { undo } from "../state/game";
import { isLatest } from "../state/lab";
import { showPly } from "../state/player";
import { undoable } from "../state/replacing";
import { IconButton } from "../ui/Icon";

function Listed({ summary }: { summary: Summary }) {
  const t = text();
  const list = useRef<HTMLOListElement>(null);
  useLayoutEffect(() => {
    const current = list.current?.querySelector<HTMLElement>("[aria-current]");
    if (list.current && current) list.current.scrollTop = current.offsetTop - current.offsetHeight;
  }, [summary.ply]);
  const names = [
    t.start,
    ...summary.line.map((move) => clip(playedName(move), move.outcome ? 16 : 10)),
  ];
  return (
    <ol ref={list} aria-label={t.movesPlayed}>
      {names.map((name, ply) => (
        <li key={ply}>
          <button
            type="button"
            aria-current={ply === summary.ply || undefined}
            title={t.searchAfter(ply)}
            onClick={() => showPly(ply)}
          >
            {name}
          </button>
        </li>
      ))}
    </ol>
  );
}

/** For games of hundreds of moves. A tick marks each position that has been searched. */
function Slid({ summary }: { summary: Summary }) {
  const t = text();
  const { ply, line } = summary;
  return (
    <>
      <IconButton
        icon="back"
        label={t.earlierMove}
        disabled={!ply}
        onClick={() => showPly(ply - 1)}
      />
      <IconButton
        icon="next"
        label={t.laterMove}
        disabled={isLatest(summary)}
        onClick={() => showPly(ply + 1)}
      />
      <div class="track">
        <svg class="ticks" aria-hidden="true">
          {line.map(
            ({ is_searched }, at) =>
              is_searched && (
                <rect
                  key={at}
                  x={`${(100 * at) / line.length}%`}
                  onPointerDown={() => showPly(at)}
                />
              ),
          )}
        </svg>
        <input
          type="range"
          aria-label={t.movesPlayed}
          min={0}
          max={line.length}
          value={ply}
          onInput={(event) => showPly(event.currentTarget.valueAsNumber)}
        />
      </div>
      <span class="move-count">{t.moveOf(ply, line.length)}</span>
    </>
  );
}

export function MovesPlayed({ summary }: { summary: Summary }) {
  const t = text();
  const [hasMoves, isReplaced] = [summary.line.length > 0, undoable.value !== null];
  if (!hasMoves && !isReplaced) return null;
  const Moves = isLarge(summary.layout) ? Slid : Listed;
  return (
    <div class="moves-played">
      {hasMoves ? <Moves summary={summary} /> : <span class="note">{t.searchWasReplaced}</span>}
      {summary.id && (isReplaced || isLatest(summary) || !isLarge(summary.layout)) && (
        <button type="button" title={isReplaced ? t.undoReplacing : t.undoMove} onClick={undo}>
          {isReplaced ? t.undoSearch : t.undo}
        </button>
      )}
    </div>
  );
}
