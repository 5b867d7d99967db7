/** The figures behind expansion, simulation and backpropagation. */

import { Fragment } from "preact";
import type { StepRecord } from "../api/types";
import { MiniBoard } from "../boards/Picture";
import { text } from "../locales";
import { clip } from "../locales/fitting";
import {
  moveName,
  outcomeName,
  playedName,
  playerName,
  provenName,
  rowName,
} from "../locales/names";
import { percent, short, signed } from "../locales/numbers";
import { amount, valueBounds, valueText } from "../locales/values";
import type { Frame } from "../state/frames";
import { resultHolder } from "../state/holders";
import { jump } from "../state/player";
import type { Scene } from "../state/scenes";
import { valueColour } from "../ui/colours";
import { HeaderRow, Scroll } from "../ui/controls";
import { useRowInView } from "../ui/useRowInView";
import { Limits } from "./Limits";
import { workedReturn } from "./narration";

export interface Props {
  scene: Scene;
  step: StepRecord;
  frame: Frame;
}

const MOST_PRIORS = 12;
export const MOST_UPDATES = 40;

export function Expansion({ scene, step }: Props) {
  const t = text();
  const { expansion } = step;
  const leaf = scene.path.at(-1);
  const parent = scene.path.find((node) => node.id === expansion?.parent);
  if (!expansion || !leaf || !parent) return <Limits scene={scene} step={step} />;
  const isSampled = scene.summary.traits[parent.is_chance ? "samples_outcomes" : "samples_moves"];
  return (
    <Scroll label={t.phases.expand} class="expansion">
      <div class="growth">
        <MiniBoard game={scene.summary} board={parent.board} />
        <b>
          →{" "}
          {leaf === parent
            ? t.newChildren(expansion.added.length)
            : clip(moveName(leaf.label ?? ""), 12)}
        </b>
        {leaf !== parent && <MiniBoard game={scene.summary} board={leaf.board} />}
      </div>
      <Limits scene={scene} step={step} />
      <h3 hidden={scene.summary.trace !== null || isSampled}>
        {(parent.is_chance ? t.undrawn : t.untried)(expansion.untried.length)}
      </h3>
      <ul class="chips untried">
        {expansion.untried.map(({ action, label }) => (
          <li key={action}>{moveName(label)}</li>
        ))}
      </ul>
    </Scroll>
  );
}

export function Simulation({ scene, step, frame }: Props) {
  const t = text();
  const { summary } = scene;
  const { moves, outcomes, priors, returns, source } = step.simulation;
  const tally = new Map<string, number>();
  const [low, high] = valueBounds(summary);
  const isEstimate = (each: number[]) =>
    summary.search.rollout_depth !== null && each.some((x) => ![low, high].includes(x));
  for (const name of outcomes.map((x) =>
    isEstimate(x) ? t.estimatedResult : outcomeName(x, summary),
  ))
    tally.set(name, (tally.get(name) ?? 0) + 1);
  const likeliest = priors.toSorted((a, b) => b.prior - a.prior).slice(0, MOST_PRIORS);
  return (
    <Scroll label={t.phases.simulate} class="simulation">
      {frame.isLast && (
        <ul class="returns">
          {returns.map((value, player) => (
            <li key={player} style={{ background: valueColour(value, summary) }}>
              {t.returnFor(playerName(player, summary))} <b>{valueText(value, summary)}</b>
            </li>
          ))}
        </ul>
      )}
      {step.simulation.score_lead !== undefined && (
        <p class="note">
          {t.expectedLead(
            playerName(scene.path.at(-1)?.to_play ?? 0, summary),
            signed(step.simulation.score_lead, 1),
          )}
        </p>
      )}
      {frame.isLast && outcomes.length > 1 && (
        <p class="note">
          {source === "given"
            ? t.givenList(
                playerName(resultHolder(scene), summary),
                outcomes.map((each) => short(each[resultHolder(scene)] ?? 0)).join(", "),
              )
            : `${t.averagedOver(outcomes.length)} ${[...tally].map(([name, times]) => `${times} × ${name}`).join(", ")}`}
        </p>
      )}
      <ol class="chips">
        {moves.map((move, index) => (
          <li
            key={index}
            class={`${index < frame.index ? "played" : ""} ${move.forced ? "forced" : ""}`}
          >
            {playedName(move)}
            {move.forced && <small> {t.forced[move.forced]}</small>}
            {move.rewards?.[move.player] ? (
              <small> {amount(move.rewards[move.player] ?? 0)}</small>
            ) : null}
          </li>
        ))}
        {step.simulation.is_cut && <li class="cut">✂ {t.cutHere}</li>}
      </ol>
      {priors.length > 0 && (
        <table class="scores policy">
          <HeaderRow names={[t.move, t.policy, t.prior]} />
          <tbody>
            {likeliest.map(({ action, label, prior }) => (
              <tr key={action}>
                <th scope="row">{moveName(label)}</th>
                <td class="bars">
                  <span>
                    <i
                      class="explore"
                      style={{ width: `${(100 * prior) / (likeliest[0]?.prior ?? 1)}%` }}
                    />
                  </span>
                </td>
                <td>{percent(prior)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </Scroll>
  );
}

export function Change({ from, to }: { from: string; to: string | null }) {
  return (
    <td>
      <span class="before">{from}</span>
      {to !== null && (
        <b>
          {" "}
          →{"\u00a0"}
          {to}
        </b>
      )}
    </td>
  );
}

export function Backpropagation({ scene, step, frame }: Props) {
  const t = text();
  const { summary } = scene;
  const { updates } = step.backpropagation;
  const currentRow = useRowInView(frame);
  const first = Math.max(0, frame.index - MOST_UPDATES + 5);
  return (
    <Scroll label={t.phases.backup}>
      <table class="updates">
        <HeaderRow names={[t.node, t.gets, t.visits, t.valueSum, t.mean]} />
        <tbody>
          {updates
            .slice(first, first + MOST_UPDATES)
            .map(({ node, player, value, visits, value_sum, before, proven, reported }, offset) => {
              const index = first + offset;
              const label = scene.path[updates.length - 1 - index]?.label;
              const worked = workedReturn(scene, step, index);
              const after = (shown: string) => (index <= frame.index ? shown : null);
              // Under a sound convention or another viewpoint, the program's sums are not meant to equal these.
              const agrees = ([own, sum]: [number, number]) =>
                !summary.findings.some(({ kind }) => /^(sign|visits|value|stale)_/.test(kind)) ||
                (own === visits &&
                  (summary.trace?.viewpoint !== "mover" ||
                    Math.abs(sum - value_sum) <= 1e-4 * visits + 1e-5 * Math.abs(sum)));
              const mean = (sum: number, count: number) =>
                valueText(count ? sum / count : null, summary);
              return (
                <Fragment key={node}>
                  <tr
                    data-node={node}
                    ref={index === frame.index ? currentRow : undefined}
                    class={index === frame.index ? "chosen" : undefined}
                  >
                    <th scope="row">
                      <button
                        type="button"
                        class="link"
                        onClick={() => jump({ iteration: step.iteration, phase: "backup", index })}
                      >
                        {rowName(label ?? null, summary)}
                      </button>
                      {proven !== null && index <= frame.index && (
                        <small>{provenName(proven, summary)}</small>
                      )}
                    </th>
                    <td>
                      <span class="value" style={{ background: valueColour(value, summary) }}>
                        {valueText(value, summary)}
                      </span>
                      {summary.players > 1 && (
                        <small>{t.forPlayer(playerName(player, summary))}</small>
                      )}
                    </td>
                    <Change from={String(before.visits)} to={after(String(visits))} />
                    <Change from={short(before.value_sum, 2)} to={after(short(value_sum, 2))} />
                    <Change
                      from={mean(before.value_sum, before.visits)}
                      to={after(mean(value_sum, visits))}
                    />
                  </tr>
                  {worked && index <= frame.index && (
                    <tr class="worked-return">
                      <td colSpan={5}>
                        G = r + γG = {worked} = {short(value)}
                      </td>
                    </tr>
                  )}
                  {reported && index <= frame.index && (
                    <tr class="reported">
                      <td colSpan={5} class={agrees(reported) ? "reported" : "warning"}>
                        {t.reported(short(reported[0]), short(reported[1]))}
                      </td>
                    </tr>
                  )}
                </Fragment>
              );
            })}
        </tbody>
      </table>
    </Scroll>
  );
}

/** Where an iteration stands in its batch, and what virtual loss is doing. */
export function BatchNote({ step, frame }: Omit<Props, "scene">) {
  const t = text();
  if (!step.batch || step.batch.descents.length < 2) return null;
  const { descents, virtual_loss } = step.batch;
  const own = descents.findIndex(({ iteration }) => iteration === step.iteration);
  const sentence = {
    select: t.batchSelect(own, virtual_loss),
    expand: t.batchExpand(virtual_loss),
    simulate: t.batchSimulate(descents.length),
    backup: t.batchBackup(descents.length - own - 1),
  }[frame.phase];
  return (
    <p class="batch">
      <b>{t.descentOf(own + 1, descents.length)}</b> {sentence}
    </p>
  );
}
