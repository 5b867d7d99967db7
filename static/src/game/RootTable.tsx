/** The root's children: visits, value and, where the settings use them, priors and chances. */

import { useState } from "preact/hooks";
import type { BestMove, Summary } from "../api/types";
import { text } from "../locales";
import { estimateName, moveName, playerName, provenName, rowName } from "../locales/names";
import { compact, fixed, percent, short, signed, whole } from "../locales/numbers";
import { usesPriors, valueText, winRate } from "../locales/values";
import { questioned, tab, viewer } from "../state/lab";
import type { Scene } from "../state/scenes";
import { useFetched } from "../state/useFetched";
import { valueColour } from "../ui/colours";
import { HeaderRow, Scroll } from "../ui/controls";
import { hasLead } from "./GoFacts";
import { tapLine } from "./tapping";

const MOST_LISTED = 30;

export function Value({
  of,
  proven = null,
  game,
  asRate,
}: {
  of: number | null;
  proven?: number | null;
  game: Summary;
  asRate?: boolean;
}) {
  const figure =
    asRate && of !== null ? `${fixed(100 * winRate(of, game), 1)}%` : valueText(of, game);
  return (
    <td>
      <span class="value" style={{ background: valueColour(proven ?? of, game) }}>
        {proven === null ? figure : provenName(proven, game)}
      </span>
    </td>
  );
}

export function RootTable({ scene, ranking }: { scene: Scene; ranking: BestMove }) {
  const t = text();
  const { summary } = scene;
  const { search } = summary;
  const [tried, setTried] = useState<number | null>(null);
  const [showsAll, setShowsAll] = useState(false);
  const sampling = search.final_move === "sample";
  const temperature = tried ?? search.temperature;
  const at = ranking === scene.best ? scene.iteration : scene.iteration - 1;
  const heated = useFetched<BestMove>(scene, sampling && tried !== null ? "best-move" : null, {
    at,
    temperature,
  });
  const chances = heated ?? ranking;
  const priors = usesPriors(summary);
  const total = ranking.children.reduce((sum, child) => sum + child.visits, 0) || 1;
  const listed = showsAll ? ranking.children : ranking.children.slice(0, MOST_LISTED);
  const isGo = summary.layout.kind === "go";
  const leads = ranking.children.some(hasLead);
  const holder = listed[0]?.player;
  if (!listed.length) return <div class="scroll" />;
  return (
    <>
      {sampling && (
        <label class="temperature" title={t.temperatureTry}>
          T = {short(temperature)}
          <input
            type="range"
            min={0}
            max={3}
            step={0.05}
            value={temperature}
            aria-label={t.setting.temperature}
            onInput={(event) => setTried(event.currentTarget.valueAsNumber)}
          />
        </label>
      )}
      <Scroll label={t.rootTable}>
        <table
          data-root-table
          class={`root-table ${priors && (sampling || search.noise) ? "wide" : ""}`}
        >
          <HeaderRow
            names={[
              t.move,
              priors && (search.noise ? t.priorNoised : t.prior),
              t.visits,
              isGo ? t.winRate : estimateName(summary).title,
              leads && t.lead,
              sampling && t.chance,
            ]}
          />
          <tbody>
            {listed.map((child, index) => {
              const chance =
                chances.probabilities[chances.children.findIndex(({ id }) => id === child.id)] ?? 0;
              const share = child.visits / total;
              const bar = (size: number) => ({ "--share": `${100 * size}%` });
              return (
                <tr
                  key={child.action}
                  data-action={child.action}
                  class={child.action === ranking.action ? "chosen" : undefined}
                  onPointerEnter={(event) => {
                    if (event.pointerType === "mouse") viewer.hoveredAction.value = child.action;
                  }}
                  onPointerLeave={(event) => {
                    if (event.pointerType === "mouse") viewer.hoveredAction.value = null;
                  }}
                  onPointerUp={(event) => event.pointerType !== "mouse" && tapLine(child.action)}
                >
                  <th scope="row">
                    <button
                      type="button"
                      class="link"
                      title={`${t.whyNot} ${moveName(child.label ?? "")}`}
                      onClick={() => {
                        questioned.value = child.action;
                        tab.value = "why";
                      }}
                    >
                      {rowName(child.label, summary)}
                    </button>
                  </th>
                  {priors && (
                    <td class="bar prior" style={bar(child.prior ?? 0)}>
                      {search.noise && `${percent(ranking.priors_before_noise[index] ?? 0)}→`}
                      {percent(child.prior ?? 0)}
                    </td>
                  )}
                  <td class="bar visits" style={bar(share)} title={whole(child.visits)}>
                    {priors || sampling ? compact(child.visits) : whole(child.visits)}
                    {priors && !sampling && !search.noise && !leads && (
                      <small> {percent(share)}</small>
                    )}
                  </td>
                  <Value of={child.value} proven={child.proven} game={summary} asRate={isGo} />
                  {leads && <td>{signed(child.score_lead ?? null, 1)}</td>}
                  {sampling && (
                    <td class="bar chance" style={bar(chance)}>
                      {percent(chance)}
                    </td>
                  )}
                </tr>
              );
            })}
          </tbody>
        </table>
        {holder !== undefined && holder !== summary.position.to_play && summary.given && (
          <p class="note">{t.valuesFor(playerName(holder, summary))}</p>
        )}
        {listed.length < ranking.children.length && (
          <button type="button" class="link" onClick={() => setShowsAll(true)}>
            {t.showAll(ranking.children.length)}
          </button>
        )}
      </Scroll>
    </>
  );
}
