/** A match between the two sides of a comparison. */

import { useEffect, useRef, useState } from "preact/hooks";
import { send } from "../api/client";
import type { Score, Summary } from "../api/types";
import { text } from "../locales";
import { compact, percent, significant } from "../locales/numbers";
import { attempt } from "../state/status";
import { Select } from "../ui/controls";

const GAMES = 100;
const BUDGETS = [10, 100, 1000, 10_000];

function verdict({ score, low, high, wins, draws, losses, mean_a, mean_b = 0 }: Score): string {
  const t = text();
  const figure = (value: number) => significant(value, 4);
  return mean_a === undefined
    ? t.matchScore(percent(score), percent(low), percent(high)) + t.matchTally(wins, draws, losses)
    : t.matchMeans(figure(mean_a), figure(mean_b), significant(low, 3), significant(high, 3));
}

export function Match({ left, right }: { left: Summary; right: Summary }) {
  const t = text();
  const [iterations, setIterations] = useState(1000);
  const [score, setScore] = useState<Score | null>(null);
  const [isRunning, setRunning] = useState(false);
  const running = useRef<AbortController | null>(null);
  const stop = () => running.current?.abort();
  useEffect(() => {
    setScore(null);
    return stop;
  }, [JSON.stringify([left.search, right.search]), iterations]);
  const play = async () => {
    running.current = new AbortController();
    const { signal } = running.current;
    const [a, b] = [left, right].map(({ search }) => ({ ...search, iterations }));
    const terms = { game: left.game, params: left.params, seed: left.seed, a, b };
    let earlier = {};
    setScore(null);
    setRunning(true);
    try {
      // A pair at a time, so that others' requests and Stop never wait for long.
      for (let played = 0; played < GAMES; played += 2) {
        const reply = await send<Score>("matches", { ...terms, earlier }, { signal });
        const { wins, draws, losses, mean_a, mean_b, deviation } = reply;
        earlier = { wins, draws, losses, mean_a, mean_b, deviation };
        setScore(reply);
      }
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      setRunning(false);
    }
  };
  const budget = Math.min(...[left, right].map((side) => side.last_iteration ?? iterations));
  if (left.players > 2 || !left.traits.has_rollouts) return null;
  return (
    <span class="match">
      <button
        type="button"
        title={left.players === 1 ? t.matchAloneNote : t.matchNote}
        onClick={isRunning ? stop : () => attempt(play)}
      >
        {isRunning ? t.stopMatch : t.playGames(GAMES)}
      </button>
      <Select
        label={t.engineIterations}
        value={iterations}
        options={BUDGETS.map((count) => [count, t.perMove(compact(count))] as const)}
        onChange={setIterations}
      />
      {isRunning && (
        <progress max={GAMES} value={score?.games ?? 0} aria-label={t.playGames(GAMES)} />
      )}
      {budget < iterations && <small>{t.matchBudget(budget)}</small>}
      <output>{score && verdict(score)}</output>
    </span>
  );
}
