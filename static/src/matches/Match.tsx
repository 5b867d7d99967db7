/** A match between two ways to search. */

import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { send } from "../api/client";
import type { Params, Score } from "../api/types";
import { text } from "../locales";
import { compact, percent, significant } from "../locales/numbers";
import { explain, isUnreachable, report } from "../state/status";
import { Select } from "../ui/controls";

const GAMES = 100;
const BUDGETS = [10, 100, 1000, 10_000];

type Sides = readonly [a: string, b: string];

function verdict(
  { score, low, high, wins, draws, losses, mean_a, mean_b = 0 }: Score,
  [a, b]: Sides,
): string {
  const t = text();
  const figure = (value: number) => significant(value, 4);
  return mean_a === undefined
    ? t.matchScore(a, percent(score), percent(low), percent(high)) +
        t.matchTally(wins, draws, losses)
    : t.matchMeans(a, b, figure(mean_a), figure(mean_b), significant(low, 3), significant(high, 3));
}

/** The body of `POST /matches`. */
export interface Terms {
  game: string;
  b_game?: string;
  params?: Params;
  seed: number;
  a: object;
  b: object;
}

interface Props {
  terms: Terms;
  players: number;
  /** Names the two sides in the result. */
  sides: Sides;
  /** Controls that go beside the button. */
  children?: ComponentChildren;
}

export function Match({ terms, players, sides, children }: Props) {
  const t = text();
  const [score, setScore] = useState<Score | null>(null);
  const [failure, setFailure] = useState<unknown>(null);
  const [isRunning, setRunning] = useState(false);
  const running = useRef<AbortController | null>(null);
  const stop = () => running.current?.abort();
  const clear = () => {
    setScore(null);
    setFailure(null);
  };
  useEffect(() => {
    clear();
    return stop;
  }, [JSON.stringify(terms)]);
  const play = async () => {
    running.current = new AbortController();
    const { signal } = running.current;
    let earlier = {};
    clear();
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
      if (signal.aborted) return;
      if (isUnreachable(error)) report(error);
      else setFailure(error);
    } finally {
      setRunning(false);
    }
  };
  return (
    <span class="match">
      <button
        type="button"
        title={players === 1 ? t.matchAloneNote : t.matchNote}
        onClick={isRunning ? stop : play}
      >
        {isRunning ? t.stopMatch : t.playGames(GAMES)}
      </button>
      {children}
      {isRunning && (
        <progress max={GAMES} value={score?.games ?? 0} aria-label={t.playGames(GAMES)} />
      )}
      <output>{failure ? explain(failure, t) : score && verdict(score, sides)}</output>
    </span>
  );
}

export function Budget({ value, onChange }: { value: number; onChange: (count: number) => void }) {
  const t = text();
  return (
    <Select
      label={t.engineIterations}
      value={value}
      options={BUDGETS.map((count) => [count, t.perMove(compact(count))] as const)}
      onChange={onChange}
    />
  );
}
