/** Each move's exact value beside the search's estimate. */

import type { Settings, Truth } from "../api/types";
import { ValueMap } from "../boards/Board";
import { Value } from "../game/RootTable";
import { text } from "../locales";
import { moveName, playerName } from "../locales/names";
import { whole } from "../locales/numbers";
import { jump } from "../state/player";
import type { Scene } from "../state/scenes";
import { useFetched } from "../state/useFetched";
import { HeaderRow, Scroll } from "../ui/controls";
import { Gap } from "./Gap";

interface Props {
  scene: Scene;
  /** Shows another search beside this one. */
  onCompare: (search: Settings) => Promise<void>;
}

export function TruthPanel({ scene, onCompare }: Props) {
  const t = text();
  const { summary, best } = scene;
  const truth = useFetched<Truth>(scene, "truth", { at: scene.iteration });
  if (summary.position.is_terminal) return <p class="note">{t.hintOver}</p>;
  if (!truth) return <p class="note">{t.solving}</p>;
  if (truth.is_sampled) return <p class="verdict">{t.cannotBeExact}</p>;
  if (!truth.solved) return <p class="verdict">{t.tooLarge(truth.budget)}</p>;
  const from = truth.right_from;
  const allOptimal = truth.moves.every((move) => move.optimal);
  return (
    <Scroll label={t.tabs.truth} class="truth">
      <p class="verdict">
        {allOptimal ? (
          t.allEqual
        ) : best.leader === null ? (
          t.searchFirst
        ) : from === null ? (
          t.notRightYet
        ) : (
          <button type="button" class="link" onClick={() => jump({ iteration: from })}>
            {t.rightFrom(from)}
          </button>
        )}
      </p>
      <table>
        <HeaderRow names={[t.move, t.visits, t.estimate, t.trueValue]} />
        <tbody>
          {truth.moves.map(({ action, label, value, optimal }) => {
            const child = best.children.find((each) => each.action === action);
            return (
              <tr
                key={action}
                data-action={action}
                class={action === best.leader ? "chosen" : undefined}
              >
                <th scope="row">
                  {moveName(label)} {optimal && <small>{t.optimal}</small>}
                </th>
                <td>{whole(child?.visits ?? 0)}</td>
                <Value of={child?.value ?? null} game={summary} />
                <Value of={value} game={summary} />
              </tr>
            );
          })}
        </tbody>
      </table>
      <Gap summary={summary} truth={truth} onCompare={onCompare} />
      {truth.cells && <ValueMap game={summary} cells={truth.cells} label={t.trueMap} />}
      <p class="note">
        {t.truthNote(playerName(summary.position.to_play ?? 0, summary), truth.budget)}{" "}
        {summary.values.has_chance && t.expectedNote}
      </p>
    </Scroll>
  );
}
