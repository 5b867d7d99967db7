/** A worksheet's figures for selection, in full: the picture has no room for whole names or decimals. */

import type { ScoreRow, ScoreTable, Summary } from "../api/types";
import { text } from "../locales";
import { moveName, playerName } from "../locales/names";
import { exact, short } from "../locales/numbers";
import { isRecomputed } from "../locales/values";
import { HeaderRow } from "../ui/controls";
import { symbolValues, uses, wholeScore } from "../ui/Formula";
import { decimalsToWorkFrom } from "../ui/figures";

interface Props {
  summary: Summary;
  tables: ScoreTable[];
}

/** One number for the whole sheet, so that it says nothing about the path. */
export function decimalsOf({ summary, tables }: Props): number {
  const { formula } = summary;
  const needed = ({ rows, visits, player }: ScoreTable) =>
    formula && player !== null
      ? decimalsToWorkFrom(
          wholeScore(formula),
          rows.map((row) => symbolValues(summary, visits, row)),
        )
      : 0;
  return Math.max(0, ...tables.map(needed));
}

function Table({
  summary,
  table,
  decimals,
}: {
  summary: Summary;
  table: ScoreTable;
  decimals: number;
}) {
  const t = text();
  const { route, player, visits, rows, tried, possible } = table;
  const q = (row: ScoreRow) => symbolValues(summary, visits, row).Q ?? 0;
  const isMean = (row: ScoreRow) =>
    !isRecomputed(summary) &&
    !row.proven &&
    row.mean !== null &&
    Math.abs(row.mean - q(row)) < 1e-12;
  const sum = (row: ScoreRow) => (isMean(row) ? short(q(row) * row.visits, decimals) : "");
  const ownQ = (row: ScoreRow) =>
    isMean(row) ? "" : short(q(row), decimals) + (row.proven ? ` ${t.proven}` : "");
  const columns: [string, (row: ScoreRow) => string][] =
    player === null
      ? [[t.probability, ({ prior }) => (prior === null ? "" : short(prior, decimals))]]
      : [
          ["Σ", sum],
          ["Q", ownQ],
          ["P", ({ prior }) => (uses(summary.formula, "P") ? short(prior ?? 0, decimals) : "")],
        ];
  const filled = columns.filter(([, cell]) => rows.some(cell));
  return (
    <table class="score-table">
      <caption>
        <b>{[t.root, ...route.map(moveName)].join(" › ")}</b>
        <span>
          {player === null
            ? t.chanceDraws
            : t.choosesWith(playerName(player, summary), exact(visits))}{" "}
          {t.triedHere(tried, possible)}
        </span>
      </caption>
      {rows.length > 0 && (
        <HeaderRow names={[t.move, "n", ...filled.map(([name]) => name), t.tried]} />
      )}
      <tbody>
        {rows.map((row) => (
          <tr key={row.node}>
            <th scope="row">{moveName(row.label)}</th>
            <td>{row.visits}</td>
            {filled.map(([name, cell]) => (
              <td key={name}>{cell(row)}</td>
            ))}
            <td>{`${row.tried}/${row.possible}`}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function ScoreTables(props: Props) {
  const decimals = decimalsOf(props);
  return (
    <div class="score-tables">
      {props.tables.map((table) => (
        <Table key={table.route.join()} summary={props.summary} table={table} decimals={decimals} />
      ))}
    </div>
  );
}
