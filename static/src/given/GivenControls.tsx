/** A given tree's outline, and the result and outcomes that its next step is told. */

import { useId } from "preact/hooks";
import type { Summary } from "../api/types";
import { text } from "../locales";
import { outcomeName, playerName } from "../locales/names";
import { readNumber } from "../locales/numbers";
import { tell, told } from "../state/activity";
import { opener } from "../state/lab";
import { canChooseResult } from "../state/player";
import { noteEdit, noticeMarks } from "../state/status";
import { Select } from "../ui/controls";
import { marks, unreadable } from "../ui/marking";

function Outcomes({ levels }: { levels: string[][] }) {
  const t = text();
  const chosen = levels.map((_, level) => told.value.outcomes[level] ?? null);
  return levels.map((names, level) => (
    <Select
      key={level}
      label={t.nextOutcome(level + 1, levels.length)}
      disabled={!canChooseResult()}
      value={names.indexOf(chosen[level] ?? "")}
      options={[t.outcomeDrawn, ...names].map(
        (name, place) =>
          [place - 1, `${t.nextOutcome(level + 1, levels.length)}: ${name}`] as const,
      )}
      onChange={(place) => tell({ outcomes: chosen.with(level, names[place] ?? null) })}
    />
  ));
}

export function GivenControls({ summary }: { summary: Summary }) {
  const t = text();
  const { given, players, params } = summary;
  const [low, high, own] = [
    params.scale === "signed" ? -1 : 0,
    summary.values.high,
    given?.results_for ?? 0,
  ];
  const returnsOf = (result: number) =>
    [0, 1].map((player) => (player === own ? 1 : -1) * (2 * result - low - high));
  const resultLabel = players > 1 ? t.nextResultFor(playerName(own, summary)) : t.nextResult;
  const typed = told.value.result;
  const isUnreadable = typed.trim() !== "" && readNumber(typed) === null;
  const remarkId = useId();
  const choose = (result: string) => {
    tell({ result });
    noteEdit("result");
  };
  return (
    <div class="given-controls">
      <button type="button" onClick={opener("settings")}>
        {t.editTree}…
      </button>
      <Outcomes levels={given?.outcomes ?? []} />
      {players === 1 || high !== 1 || given?.evaluates || summary.values.has_rewards ? (
        <label>
          {resultLabel}{" "}
          <input
            inputMode="decimal"
            placeholder={t.resultTyped}
            disabled={!canChooseResult()}
            value={typed}
            onInput={(event) => choose(event.currentTarget.value)}
            {...(isUnreadable ? marks(remarkId) : noticeMarks("result"))}
          />
        </label>
      ) : (
        <Select<number | "listed">
          label={t.nextResult}
          disabled={!canChooseResult()}
          value={readNumber(typed) ?? "listed"}
          options={[
            ["listed", t.resultListed],
            ...[high, low, (low + high) / 2].map(
              (result) =>
                [result, t.resultChosen(outcomeName(returnsOf(result), summary, true))] as const,
            ),
          ]}
          onChange={(result) => choose(result === "listed" ? "" : String(result))}
        />
      )}
      {isUnreadable && (
        <small id={remarkId} class="warning">
          {unreadable(resultLabel, typed.trim())}
        </small>
      )}
    </div>
  );
}
