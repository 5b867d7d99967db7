/** Every choice on the way down, in a line each. The one that is pressed is explained in full. */

import type { Choice, StepRecord } from "../api/types";
import { text } from "../locales";
import { playerName, rowName } from "../locales/names";
import { percent } from "../locales/numbers";
import { isRecomputed } from "../locales/values";
import { isScored } from "../state/figures";
import { choicesShown, type Frame } from "../state/frames";
import { jump } from "../state/player";
import type { Scene } from "../state/scenes";
import { scoreText } from "../ui/Formula";
import { useRowInView } from "../ui/useRowInView";
import { crossingAt, reasonFor } from "./narration";

const MOST_LEVELS = 60;

function Line({ scene: { summary, step }, choice }: { scene: Scene; choice: Choice }) {
  const t = text();
  const winner = choice.candidates.find(({ action }) => action === choice.chosen);
  if (!winner) return null;
  const move = (
    <b>
      {rowName(winner.label, summary)}
      {crossingAt(step, winner.node) && (
        <abbr class="known" title={t.knownPosition}>
          =
        </abbr>
      )}
    </b>
  );
  if (choice.is_chance) {
    return (
      <>
        <span class="who">{summary.players > 1 && t.luck}</span>
        {move}
        <span class="why">{t.drawn}</span>
        <span>
          {winner.prior === null ? t.timesOf(winner.visits, choice.visits) : percent(winner.prior)}
        </span>
      </>
    );
  }
  const { kind } = reasonFor(choice, winner);
  const reason = kind === "best" && isRecomputed(summary) ? "bestValue" : kind;
  return (
    <>
      <span class="who">{summary.players > 1 && playerName(choice.player, summary)}</span>
      {move}
      <span class="why">
        {summary.trace ? t.oneOf(choice.candidates.length) : t.reasons[reason]}
      </span>
      {isScored(summary, choice) && <span>{scoreText(winner.score, choice)}</span>}
    </>
  );
}

export function Levels({ scene, step, frame }: { scene: Scene; step: StepRecord; frame: Frame }) {
  const choices = step.selection.choices.slice(0, choicesShown(step, frame));
  const first = Math.max(0, Math.min(frame.index - MOST_LEVELS / 2, choices.length - MOST_LEVELS));
  const pressed = useRowInView<HTMLButtonElement>(frame);
  if (choices.length < 2) return null;
  return (
    <nav class="levels scroll" aria-label={text().levels}>
      {choices.slice(first, first + MOST_LEVELS).map((choice, offset) => {
        const index = first + offset;
        return (
          <button
            key={choice.node}
            ref={index === frame.index ? pressed : undefined}
            type="button"
            aria-pressed={index === frame.index}
            onClick={() => jump({ ...frame, iteration: step.iteration, index })}
          >
            <small>{index + 1}</small>
            <Line scene={scene} choice={choice} />
          </button>
        );
      })}
    </nav>
  );
}
