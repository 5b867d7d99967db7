/** The figures that the search's rules declare, under each candidate in the table of scores. */

import type { Candidate, DeclaredFigure, Summary } from "../api/types";
import { text } from "../locales";
import { compact, fixed, percent } from "../locales/numbers";
import { figureOf } from "../ui/Formula";

const WRITERS: Record<DeclaredFigure["kind"], (value: number) => string> = {
  count: compact,
  share: percent,
  value: fixed,
  number: fixed,
};

/** A figure that takes another's place is left out where it would only repeat a number. */
function worthListing(child: Candidate, figures: DeclaredFigure[]) {
  const own = { value: fixed(child.value), visits: compact(child.visits - child.virtual_visits) };
  const listed: { figure: DeclaredFigure; written: string }[] = [];
  for (const figure of figures) {
    const value = figureOf(child, figure);
    if (value === null) continue;
    const written = WRITERS[figure.kind](value);
    const said = figure.replaces && [own[figure.replaces], ...listed.map((each) => each.written)];
    if (!said?.includes(written)) listed.push({ figure, written });
  }
  return listed;
}

export function RuleFigures({ child, summary }: { child: Candidate; summary: Summary }) {
  const t = text();
  const listed = child.proven || child.score === null ? [] : worthListing(child, summary.figures);
  if (!listed.length) return null;
  const isOwnReplaced = child.visits > 0 && listed.some(({ figure }) => figure.replaces);
  const parts = listed.map(({ figure, written }) => `${t.fromServer(figure.title)} ${written}`);
  if (isOwnReplaced) parts.unshift(`${t.own} ${fixed(child.value)}`);
  return (
    <tr class="rule-figures">
      <td colSpan={4}>{parts.join(" · ")}</td>
    </tr>
  );
}
