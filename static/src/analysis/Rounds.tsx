/** Gumbel search's sequential halving, round by round, and the improved policy that it ends in. */

import type { BestMove, Round } from "../api/types";
import { text } from "../locales";
import { rowName } from "../locales/names";
import { fixed, percent, signed } from "../locales/numbers";
import { valueText } from "../locales/values";
import type { Scene } from "../state/scenes";
import { HeaderRow, Scroll } from "../ui/controls";

/** A round of more moves than this is cut short, a little after the last that goes on. */
const MOST_LISTED = 12;
const LOSERS_LISTED = 3;
const MOST_DIGITS = 8;

function nameOf(action: number, { summary }: Scene): string {
  const { legal_actions, labels } = summary.position;
  return rowName(labels[legal_actions.indexOf(action)] ?? "", summary);
}

function WhoDropsOut({ scene, round, isLast }: { scene: Scene; round: Round; isLast: boolean }) {
  const t = text().halving;
  if (!round.cut) return null;
  const { last_in, last_in_score, first_out, first_out_score } = round.cut;
  const [winner, loser] = [nameOf(last_in, scene), nameOf(first_out, scene)];
  const dropped = round.moves.filter(({ fate }) => fate === "drops_out").length;
  let digits = 2;
  while (digits < MOST_DIGITS && fixed(last_in_score, digits) === fixed(first_out_score, digits))
    digits++;
  const scores = [fixed(last_in_score, digits), fixed(first_out_score, digits)] as const;
  const why = scores[0] === scores[1] ? t.tie(winner, loser) : t.beats(winner, loser, ...scores);
  if (isLast) return <p>{t.survives(winner, why)}</p>;
  const goingOn = round.moves.length - dropped;
  // The table is of the round's end, and the places were given a few iterations later.
  const isAsListed = round.moves.slice(0, goingOn).every(({ fate }) => fate === "goes_on");
  const isTie = scores[0] === scores[1];
  return <p>{isAsListed && !isTie ? t.lowestDropOut(dropped) : t.dropOut(dropped, why)}</p>;
}

function Contenders({ scene, round }: { scene: Scene; round: Round }) {
  const t = text();
  const lastIn = round.moves.findLastIndex(({ fate }) => fate === "goes_on");
  const listed = round.moves.slice(0, Math.max(MOST_LISTED, lastIn + 1 + LOSERS_LISTED));
  const { noise, value } = t.halving;
  return (
    <>
      <table>
        <HeaderRow names={[t.move, t.prior, noise, value, "σ", t.score]} />
        <tbody>
          {listed.map((move) => (
            <tr key={move.action} data-action={move.action} class={move.fate ?? undefined}>
              <th scope="row">
                {nameOf(move.action, scene)}{" "}
                {move.fate === "drops_out" && <small>{t.halving.out}</small>}
              </th>
              <td>{percent(move.prior)}</td>
              <td>{signed(move.noise)}</td>
              <td>{round.visits_each ? valueText(move.completed_q, scene.summary) : "–"}</td>
              <td>{fixed(move.sigma)}</td>
              <td>{fixed(move.score)}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {listed.length < round.moves.length && (
        <p class="note">{t.halving.more(round.moves.length - listed.length)}</p>
      )}
    </>
  );
}

function ImprovedPolicy({ scene, best }: { scene: Scene; best: BestMove }) {
  const t = text();
  const moves = best.children
    .map((child, index) => ({ child, share: best.improved_policy?.[index] ?? 0 }))
    .sort((a, b) => b.share - a.share);
  const bar = (size: number) => ({ "--share": `${100 * size}%` });
  return (
    <section data-improved-policy>
      <h3>{t.halving.improved}</h3>
      <p class="note">{t.halving.aboutImproved}</p>
      <table class="root-table">
        <HeaderRow names={[t.move, t.prior, t.halving.improvedShare]} />
        <tbody>
          {moves.slice(0, MOST_LISTED).map(({ child, share }) => (
            <tr key={child.action} data-action={child.action}>
              <th scope="row">{rowName(child.label, scene.summary)}</th>
              <td class="bar prior" style={bar(child.prior ?? 0)}>
                {percent(child.prior ?? 0)}
              </td>
              <td class="bar visits" style={bar(share)}>
                {percent(share)}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

export function Rounds({ scene }: { scene: Scene }) {
  const t = text();
  const { best } = scene;
  if (!best.halving) return null;
  const { rounds, used, budget } = best.halving;
  const firstNumber = rounds[0]?.visits_each ? 1 : 0;
  return (
    <Scroll label={t.tabs.rounds}>
      <div class="rounds">
        <p>{t.halving.about(used, budget)}</p>
        <p class="note">{t.halving.scoreIs}</p>
        {rounds.map((round, index) => (
          <section key={round.places + round.visits_each * budget} data-round>
            <h3>
              {round.visits_each
                ? t.halving.round(firstNumber + index, round.places, round.visits_each)
                : t.halving.draw(rounds[1]?.places ?? 0, round.places)}
            </h3>
            {round.moves.length > 0 && <Contenders scene={scene} round={round} />}
            <WhoDropsOut scene={scene} round={round} isLast={index === rounds.length - 1} />
          </section>
        ))}
        {used === budget && <ImprovedPolicy scene={scene} best={best} />}
      </div>
    </Scroll>
  );
}
