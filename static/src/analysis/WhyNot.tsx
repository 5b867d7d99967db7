/** Any move's standing against the best, its strongest reply and its history. */

import type { MoveReport, TreeNode } from "../api/types";
import { text } from "../locales";
import { clip } from "../locales/fitting";
import { estimateName, moveName, playerName, provenResult } from "../locales/names";
import { isRecomputed, valueText } from "../locales/values";
import { rootMoves } from "../state/figures";
import { viewpointOf } from "../state/holders";
import { questioned } from "../state/lab";
import type { Scene } from "../state/scenes";
import { useFetched } from "../state/useFetched";
import { Line } from "../step/Decision";
import { Scroll, Select } from "../ui/controls";
import { Chart, SeriesKey, useHistory } from "./Charts";

const LINE_LENGTH = 5;

function Verdict({ scene, report }: { scene: Scene; report: MoveReport }) {
  const t = text();
  const { summary } = scene;
  const { node, best, rank, line } = report;
  const name = moveName(report.label);
  if (!node?.visits || !best || !rank) return <p>{t.neverTried(name)}</p>;
  const value = (of: TreeNode) => valueText(of.value, summary);
  const { word } = estimateName(summary);
  const likeliest = isRecomputed(summary) ? t.likeliestValue : t.likeliestOutcome;
  const proof = (of: TreeNode | undefined) =>
    of &&
    of.proven !== null &&
    ` ${t.isProven(moveName(of.label ?? ""), provenResult(of.proven, summary), playerName(of.player, summary))}`;
  const [reply] = line;
  return (
    <>
      <p>
        {node.id === best.id
          ? t.isTheBest(name, node.visits, word, value(node))
          : t.standing(
              name,
              rank,
              node.visits,
              word,
              value(node),
              moveName(best.label ?? ""),
              best.visits,
              value(best),
            )}
        {proof(node)}
      </p>
      <p>
        {reply && node.is_chance
          ? likeliest(reply.label ?? "", reply.visits, value(reply))
          : reply
            ? t.strongestReply(
                moveName(reply.label ?? ""),
                reply.visits,
                word,
                value(reply),
                playerName(viewpointOf(scene, reply), summary),
              )
            : node.is_terminal
              ? t.endsTheGame
              : t.noReplyYet}
        {proof(reply)}
      </p>
      <Line game={summary} line={[node, ...line].slice(0, LINE_LENGTH)} />
      <p>
        {report.last_in_lead === null
          ? t.neverLed
          : t.led(report.iterations_in_lead, report.last_in_lead)}
      </p>
    </>
  );
}

export function WhyNot({ scene }: { scene: Scene }) {
  const t = text();
  const moves = rootMoves(scene.summary, scene.best);
  const runnerUp = scene.best.children.find(({ action }) => action !== scene.best.leader)?.action;
  const action = [questioned.value, runnerUp, moves[0]?.action].find((each) =>
    moves.some((move) => move.action === each),
  );
  const report = useFetched<MoveReport>(
    scene,
    typeof action === "number" ? `moves/${action}` : null,
    { at: scene.iteration },
  );
  const history = useHistory(scene, "linear");
  if (typeof action !== "number") return <p class="note">{t.hintOver}</p>;
  const pair = [...new Set([scene.best.leader, action])].flatMap(
    (each) => history?.moves.find((move) => move.action === each) ?? [],
  );
  return (
    <Scroll label={t.tabs.why} class="why-not">
      <h3>
        {t.whyNot}{" "}
        <Select
          label={t.whyNot}
          value={action}
          options={moves.map((move) => [move.action, clip(moveName(move.label), 24)] as const)}
          onChange={(chosen) => {
            questioned.value = chosen;
          }}
        />
      </h3>
      {report && <Verdict scene={scene} report={report} />}
      {history && (
        <>
          <SeriesKey moves={pair} />
          <Chart
            scene={scene}
            history={history}
            measure="mean"
            spacing="linear"
            coloured={pair.map((move) => move.action)}
          />
        </>
      )}
    </Scroll>
  );
}
