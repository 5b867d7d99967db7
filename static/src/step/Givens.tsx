/** All that a student needs to work out one recomputed value, in a prediction or on a worksheet. */

import type { StepRecord } from "../api/types";
import { text } from "../locales";
import { playerName } from "../locales/names";
import { exact, short } from "../locales/numbers";
import type { Scene } from "../state/scenes";
import { HeaderRow } from "../ui/controls";
import { nodeName } from "./narration";
import { isPaid, termName } from "./Recomputation";

/** Enough for a result that is worked out from such figures to round as the engine's does. */
export const GIVEN_DECIMALS = 5;

function figure(value = 0): string {
  return short(value, GIVEN_DECIMALS);
}

interface Props {
  scene: Scene;
  step: StepRecord;
  index: number;
  /** The value of the child below is the answer to the question before, so it is left out. */
  isChained?: boolean;
}

export function Givens({ scene, step, index, isChained }: Props) {
  const t = text();
  const { summary } = scene;
  const { updates } = step.backpropagation;
  const [update, below, node] = [updates[index], updates[index - 1], scene.path.at(-1 - index)];
  if (!update?.recomputed || !node) return null;
  const { rule, terms, chooser, values } = update.recomputed;
  const { player, before, reward } = update;
  // Between two opponents, turning the chooser's value round is part of the question.
  const areOpposed = summary.players === 2 && !summary.values.has_rewards;
  const players = [...new Set([chooser ?? player, ...(areOpposed ? [] : [player])])];
  const isMean = rule === "mean";
  const isAsked = (term: (typeof terms)[number], each: number) =>
    isChained && term.node === below?.node && each === below.player;
  return (
    <div class="givens">
      <p>
        {t.askedFor(nodeName(scene, node.id), before.visits, playerName(player, summary))}{" "}
        {rule === "proof"
          ? t.rules.proof(figure(values[player]))
          : isMean
            ? t.rules.mean
            : t.rules.best(playerName(chooser ?? player, summary))}{" "}
        {isPaid(summary, node) && t.paidValue(figure(reward), exact(summary.values.discount))}
      </p>
      {rule !== "proof" && (
        <table>
          <HeaderRow
            names={[
              node.is_chance ? t.outcome : t.move,
              isMean && t.weight,
              ...players.map((each) =>
                summary.players > 1
                  ? t.forPlayer(playerName(each, summary))
                  : t.estimates.value.title,
              ),
            ]}
          />
          <tbody>
            {terms.map((term) => (
              <tr key={term.node}>
                <th scope="row">{termName(term, summary)}</th>
                {isMean && <td>{exact(term.weight)}</td>}
                {players.map((each) => (
                  <td key={each}>{isAsked(term, each) ? "?" : figure(term.values[each])}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </div>
  );
}
