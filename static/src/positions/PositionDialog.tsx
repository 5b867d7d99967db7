/** A start position, typed or placed by hand, and how the server reads it. */

import { useId, useState } from "preact/hooks";
import type { Preview, Summary } from "../api/types";
import { LargeBoard } from "../boards/Board";
import { cellSize, centreOf, hasPicture, isGrid } from "../boards/geometry";
import { text } from "../locales";
import { isChess, moveName, outcomeName, playerName } from "../locales/names";
import { ownPositions } from "../settings/own";
import { SettingsForm, Unapplied } from "../settings/SettingsForm";
import { notice } from "../state/status";
import { useTyped } from "../state/useTyped";
import { create } from "../state/workspaces";
import { Segments, Select } from "../ui/controls";
import { marks } from "../ui/marking";
import { asRows, asText, needsTurn, withPiece } from "./rows";

/** The cell under the pointer, if one is. */
function cellAt(event: MouseEvent, { layout }: Summary): number | null {
  const box = (event.currentTarget as Element).querySelector("svg")?.getScreenCTM()?.inverse();
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(box);
  for (let cell = 0; cell < layout.rows * layout.columns; cell++) {
    const [across, down] = centreOf(layout, cell);
    if (Math.max(Math.abs(x - across), Math.abs(y - down)) <= cellSize(layout) / 2) return cell;
  }
  return null;
}

/** The server's advice names the field of the control for the first number. */
function advice(sentence: string): string {
  const t = text();
  return t.fromServer(sentence).replaceAll("first_number", t.quoted(t.firstNumberName));
}

function Verdict({ preview: { reading, refusal }, game }: { preview: Preview; game: Summary }) {
  const t = text();
  if (!reading) return <p class="warning">{advice(refusal?.message ?? "")}</p>;
  const { position, labels, warnings, setup } = reading;
  return (
    <>
      <p>
        <b>
          {position.returns
            ? t.gameEnded(outcomeName(position.returns, game, true))
            : t.toPlay(playerName(position.to_play ?? 0, game), game.players)}
        </b>{" "}
        {t.readAs(labels.length, setup !== null)} {labels.map(moveName).join(" ")}
      </p>
      {warnings.map((warning) => (
        <p key={warning} class="doubt">
          {advice(warning)}
        </p>
      ))}
    </>
  );
}

export function PositionDialog({ summary }: { summary: Summary }) {
  const t = text();
  const typed = ownPositions.value[summary.game];
  const notation = typed ?? asText(summary);
  const setNotation = (next?: string) => {
    ownPositions.value = { ...ownPositions.value, [summary.game]: next };
  };
  const [isResumed] = useState(typed !== undefined);
  const [firstNumber, setFirstNumber] = useState<number | null>(null);
  const [piece, setPiece] = useState(1);
  // While pieces are being placed, the board shown may be one that the server refuses.
  const [game, setGame] = useState(summary);
  const [turn, setTurn] = useState(
    needsTurn(summary.layout) ? (summary.position.to_play ?? 0) : null,
  );
  const [preview, setPreview] = useState<(Preview & { notation: string }) | null>(null);
  // A record brings its own size and komi, which pieces placed afterwards keep.
  const [params, setParams] = useState(summary.params);
  const request = { game: summary.game, params, notation, first_number: firstNumber };

  useTyped<Preview>("positions", request, (reply) => {
    setPreview({ ...reply, notation });
    if (!reply.reading) return;
    const { layout, position } = reply.reading;
    setGame({ ...summary, layout, position, params: reply.reading.params });
    if (needsTurn(layout)) setTurn(position.to_play ?? 0);
  });

  const { layout, position, players } = game;
  const place = (board: number[], toPlay: number | null) => {
    setGame({ ...game, position: { ...position, board, is_terminal: false } });
    setTurn(toPlay);
    setParams(game.params);
    setNotation(asRows(layout, board, toPlay));
  };
  const apply = async () => {
    await create({ ...request, search: summary.search, seed: summary.seed });
    setNotation(undefined);
    // The preview has shown the warnings.
    if (preview?.notation === notation) notice.value = null;
  };
  const verdictId = useId();
  const sides = [0, 1].map((player) => [player, playerName(player, game)] as const);
  const doubts = [preview?.refusal?.message, preview?.reading?.warnings].join();

  return (
    <SettingsForm title={t.startPosition} note={t.positionNote} action={t.apply} onApply={apply}>
      {isResumed && typed !== undefined && <Unapplied onDiscard={() => setNotation(undefined)} />}
      <div class="position-text">
        <textarea
          aria-label={t.positionText}
          {...marks(preview?.refusal ? verdictId : undefined)}
          placeholder={t.positionExamples[layout.kind]}
          spellcheck={false}
          autocapitalize="off"
          autofocus
          value={notation}
          onInput={(event) => setNotation(event.currentTarget.value)}
        />
        <small>{t.positionHelp[isGrid(layout) ? "grid" : isChess(game) ? "chess" : "other"]}</small>
        {(firstNumber !== null || doubts.includes("first_number")) && (
          <Select
            label={t.firstNumber}
            value={firstNumber}
            options={[null, 0, 1].map((first) => [first, t.countFrom(first)] as const)}
            onChange={setFirstNumber}
          />
        )}
        <div
          id={verdictId}
          class="verdict"
          role="status"
          aria-busy={preview?.notation !== notation}
        >
          {preview && <Verdict preview={preview} game={game} />}
        </div>
      </div>
      {hasPicture(layout) && (
        <div class="position-board">
          {isGrid(layout) && players > 1 && (
            <div>
              <Segments
                label={t.pieceToPlace}
                value={piece}
                options={sides.map(([player, name]) => [player + 1, t.place(name)] as const)}
                onChange={setPiece}
              />
              <Select
                label={t.sideToMove}
                value={turn}
                options={[
                  ...(needsTurn(layout) ? [] : [[null, t.turnByCount] as const]),
                  ...sides.map(([player, name]) => [player, t.toPlay(name, 2)] as const),
                ]}
                onChange={(player) => place(position.board, player)}
              />
            </div>
          )}
          {/* biome-ignore lint/a11y: by keyboard, the same board is typed as rows */}
          <figure
            class={isGrid(layout) ? "placing" : undefined}
            onClick={(event) => {
              const cell = isGrid(layout) ? cellAt(event, game) : null;
              if (cell !== null) place(withPiece(layout, position.board, cell, piece), turn);
            }}
          >
            <LargeBoard game={game} board={position.board} isOver={position.is_terminal} />
          </figure>
        </div>
      )}
    </SettingsForm>
  );
}
