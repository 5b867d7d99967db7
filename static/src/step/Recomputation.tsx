/** Back up, where each value is worked out again from the moves below it. Every result is the engine's. */

import { Fragment } from "preact";
import { useState } from "preact/hooks";
import type { Recomputed, Summary, Term, TreeNode, Update } from "../api/types";
import { text } from "../locales";
import { playerName, provenName, rowName } from "../locales/names";
import { exact, short, significant } from "../locales/numbers";
import { valueText } from "../locales/values";
import { jump } from "../state/player";
import { HeaderRow, Scroll } from "../ui/controls";
import { decimals } from "../ui/Formula";
import { useRowInView } from "../ui/useRowInView";
import { Change, MOST_UPDATES, type Props } from "./PhaseDetails";

const MOST_TERMS = 10;

export function figure(value = 0): string {
  return short(value, decimals(value));
}

/** Visits are whole, and a probability may be very small. */
function weightText(weight: number): string {
  return significant(weight, Number.isInteger(weight) ? 15 : 4);
}

function factor(value = 0): string {
  return figure(value).replace(/^−.*/, "($&)");
}

export function termName({ label }: Term, summary: Summary): string {
  return label === null ? text().ownResult : rowName(label, summary);
}

/** The root and a chance node have no reward of their own. */
export function isPaid({ values }: Summary, node: TreeNode): boolean {
  return values.has_rewards && node.id !== 0 && !node.is_chance;
}

interface TermsProps {
  summary: Summary;
  how: Recomputed;
  player: number;
  /** The child that the backup has just come from. */
  from?: number;
  isWhole?: boolean;
}

/** The maximum or the weighted mean, with each number under its move's name. */
function Terms({ summary, how: { rule, terms, best }, player, from, isWhole }: TermsProps) {
  const [isOpen, setOpen] = useState(isWhole);
  const isMax = rule === "best";
  const rank = (term: Term) =>
    [null, from, best].includes(term.node)
      ? Number.MAX_VALUE
      : isMax
        ? (term.values[player] ?? 0)
        : term.weight;
  const most = isOpen || terms.length <= MOST_TERMS ? terms.length : MOST_TERMS - 3;
  const kept = new Set(terms.toSorted((a, b) => rank(b) - rank(a)).slice(0, most));
  const shown = terms.filter((term) => kept.has(term));
  const isSum = !isMax && terms.length > 1;
  const total = terms.reduce((sum, { weight }) => sum + weight, 0);
  const between = <span>{isMax ? "," : "+"}</span>;
  return (
    <>
      {(isMax || isSum) && <span>{isMax ? "max(" : "("}</span>}
      {shown.map((term, index) => (
        <Fragment key={term.node}>
          {index > 0 && between}
          <span
            class={`term ${isMax && term.node === best ? "best" : ""} ${term.node === from ? "from" : ""}`}
          >
            <small>{termName(term, summary)}</small>
            {isSum
              ? `${weightText(term.weight)}×${factor(term.values[player])}`
              : figure(term.values[player])}
          </span>
        </Fragment>
      ))}
      {shown.length < terms.length && (
        <>
          {between}
          <button type="button" class="link" onClick={() => setOpen(true)}>
            {text().moreTerms(terms.length - shown.length)}
          </button>
        </>
      )}
      {(isMax || isSum) && <span>{isMax ? ")" : `) / ${weightText(total)}`}</span>}
    </>
  );
}

type WorkingProps = Omit<TermsProps, "player"> & { update: Update; node: TreeNode };

/** The terms are for the player who chooses among them, as on their cards. */
function Working({ update, node, ...terms }: WorkingProps) {
  const t = text();
  const { summary, how } = terms;
  const chooser = how.chooser ?? update.player;
  const whose = (player: number) =>
    chooser !== update.player && ` ${t.forPlayer(playerName(player, summary))}`;
  const own = how.values[update.player];
  const isWorked = how.rule !== "mean" || how.terms.length > 1;
  return (
    <>
      <p class="terms">
        <span>{node.is_chance ? "Q" : "V"} =</span>
        {how.rule === "proof" ? <span>{t.proof}</span> : <Terms {...terms} player={chooser} />}
        {isWorked && (
          <span>
            {how.rule !== "proof" && "= "}
            <b>{figure(how.values[chooser])}</b>
            {whose(chooser)}
          </span>
        )}
        {chooser !== update.player && (
          <span>
            → <b>{figure(own)}</b>
            {whose(update.player)}
          </span>
        )}
      </p>
      {isPaid(summary, node) && (
        <p>
          Q = r + γV = {figure(update.reward)} + {exact(summary.values.discount)}×{factor(own)} ={" "}
          <b>{figure(update.after?.values?.[update.player])}</b>
        </p>
      )}
    </>
  );
}

export function Recomputation({ scene, step, frame, isWhole }: Props & { isWhole?: boolean }) {
  const t = text();
  const { summary } = scene;
  const { updates } = step.backpropagation;
  const current = useRowInView<HTMLTableSectionElement>(frame);
  const first = isWhole ? 0 : Math.max(0, frame.index - MOST_UPDATES + 5);
  return (
    <Scroll label={t.phases.backup}>
      <table class="updates recomputed">
        <HeaderRow names={[t.node, t.visits, t.estimates.value.title]} />
        {updates.slice(first, isWhole ? undefined : first + MOST_UPDATES).map((update, offset) => {
          const index = first + offset;
          const { player, before, after, proven, recomputed } = update;
          const node = scene.path[updates.length - 1 - index];
          const isDone = index <= frame.index;
          const [old, value] = [before, after].map((figures) =>
            valueText(figures?.values?.[player] ?? null, summary),
          );
          return (
            <tbody
              key={`${step.iteration} ${update.node}`}
              data-node={update.node}
              ref={index === frame.index ? current : undefined}
              class={index === frame.index ? "current" : undefined}
            >
              <tr>
                <th scope="row">
                  <button
                    type="button"
                    class="link"
                    onClick={() => jump({ iteration: step.iteration, phase: "backup", index })}
                  >
                    {rowName(node?.label ?? null, summary)}
                  </button>{" "}
                  {summary.players > 1 && <small>{t.forPlayer(playerName(player, summary))}</small>}{" "}
                  {proven !== null && isDone && <small>{provenName(proven, summary)}</small>}
                </th>
                <Change from={String(before.visits)} to={isDone ? String(update.visits) : null} />
                <Change from={old ?? ""} to={isDone ? (value ?? "") : null} />
              </tr>
              {isDone && recomputed && node && (
                <tr class="working">
                  <td colSpan={3}>
                    <Working
                      summary={summary}
                      how={recomputed}
                      update={update}
                      node={node}
                      from={updates[index - 1]?.node}
                      isWhole={isWhole}
                    />
                  </td>
                </tr>
              )}
            </tbody>
          );
        })}
      </table>
    </Scroll>
  );
}
