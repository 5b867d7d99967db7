/** The search's conclusion: its move, the reason, the line that it expects, and the main rivals. */

import type { Case, Summary, TreeNode } from "../api/types";
import { filledCell } from "../boards/geometry";
import { MiniBoard } from "../boards/Picture";
import { Terms } from "../glossary/Terms";
import { text } from "../locales";
import { clip } from "../locales/fitting";
import { estimateName, moveName, playerName } from "../locales/names";
import { valueText } from "../locales/values";
import { viewer } from "../state/lab";
import { showPhase } from "../state/player";
import type { Scene } from "../state/scenes";
import { Scroll } from "../ui/controls";
import { conclusion, nameOf, shareOf } from "./conclusion";

export function Line({ game, line }: { game: Summary; line: TreeNode[] }) {
  return (
    <ol class="line">
      {line.map((node, index) => (
        <li key={node.id}>
          <MiniBoard
            game={game}
            board={node.board}
            isOver={node.is_terminal}
            last={filledCell(game.layout, (line[index - 1] ?? game.position).board, node.board)}
          />
          {clip(moveName(node.label ?? ""), game.layout.kind === "prose" ? 120 : 7)}
        </li>
      ))}
    </ol>
  );
}

function Rival({ scene, rival: { line, wins_in } }: { scene: Scene; rival: Case }) {
  const t = text();
  const { summary } = scene;
  const [node, reply] = line;
  if (!node) return null;
  const opponent = playerName(reply?.player ?? 1 - node.player, summary);
  const answer = () => {
    if (!reply) return node.is_terminal ? t.endsTheGame : "";
    if (wins_in && reply.player !== node.player)
      return t.refutedBy(opponent, nameOf(reply), wins_in);
    if (node.is_chance) return t.mostOften(nameOf(reply));
    return reply.player === node.player
      ? t.goesOnWith(nameOf(reply))
      : t.answeredBy(opponent, nameOf(reply));
  };
  const shown = reply ?? node;
  return (
    <li data-action={node.action}>
      <MiniBoard
        game={summary}
        board={shown.board}
        isOver={shown.is_terminal}
        last={filledCell(summary.layout, (reply ? node : summary.position).board, shown.board)}
      />
      <p>
        <b>{nameOf(node)}</b>{" "}
        <small>
          {t.rivalFigures(
            shareOf(node, scene),
            estimateName(summary).word,
            valueText(node.value, summary),
          )}
        </small>
        <br />
        {answer()}
      </p>
    </li>
  );
}

/** `isPlayed` says that the engine has made this move. */
export function Decision({ scene, isPlayed }: { scene: Scene; isPlayed?: boolean }) {
  const t = text();
  const { decision, summary, iteration } = scene;
  if (!decision) return null;
  const { best, rivals } = decision;
  const heading = isPlayed ? t.enginePlayed : t.wouldPlay;
  return (
    <div class="decision" data-decision>
      {best && <h2>{heading(nameOf(best.line[0]), iteration)}</h2>}
      <p class="narration">
        <Terms>{conclusion(scene, decision)}</Terms>
      </p>
      {!isPlayed && iteration > 0 && scene.treeQuery.c === undefined && !viewer.recording && (
        <button type="button" class="link watch" onClick={() => showPhase("select")}>
          {t.watchIteration(iteration)}
        </button>
      )}
      {best && (
        <Scroll label={t.decision}>
          <h3>{t.lineExpected}</h3>
          <Line game={summary} line={best.line} />
          <h3 hidden={!rivals.length}>{t.rivals}</h3>
          <ul class="rivals">
            {rivals.map((rival) => (
              <Rival key={rival.line[0]?.id} scene={scene} rival={rival} />
            ))}
          </ul>
        </Scroll>
      )}
    </div>
  );
}
