/** After the reveal: whether a prediction was right, and what the room answered. */

import { signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import type { Given } from "../api/types";
import { text } from "../locales";
import { moveName } from "../locales/names";
import { exact, short } from "../locales/numbers";
import type { Frame } from "../state/frames";
import {
  type Answered,
  answered,
  type Prediction,
  placeOf,
  roomAnswers,
} from "../state/predictions";
import type { Scene } from "../state/scenes";
import { scoreText, WorkedFormula } from "../ui/Formula";
import { isRight, useMarks } from "./marking";
import { figure } from "./Recomputation";

const MOST_LISTED = 5;

interface Props {
  scene: Scene;
  frame: Frame;
}

/** Whether each answer so far was right. */
const record = signal(new Map<Answered, boolean>());

export function givenText(given: Given): string {
  return typeof given === "number" ? exact(given) : "∞";
}

/** In a few words. */
export function predictionText({ scene, frame }: Props, { action, numbers }: Prediction): string {
  if (numbers) return numbers.map(givenText).join("; ");
  const candidates = scene.step?.selection.choices[frame.index]?.candidates;
  return moveName(candidates?.find((each) => each.action === action)?.label ?? "?");
}

function Arithmetic({ scene, frame, mine, isTrue }: Props & { mine: Answered; isTrue: boolean }) {
  const t = text();
  const update = frame.phase === "backup" && scene.step?.backpropagation.updates[frame.index];
  if (update) {
    const { before, after, player, visits, value, value_sum } = update;
    const count = `${before.visits} + 1 = ${visits}`;
    if (after) return <p>{t.workedValue(count, figure(after.values?.[player]))}</p>;
    const sum = `${short(before.value_sum)} ${value < 0 ? "−" : "+"} ${short(Math.abs(value))} = ${short(value_sum)}`;
    return <p>{t.workedBackup(count, sum)}</p>;
  }
  const choice = scene.step?.selection.choices[frame.index];
  const child = choice?.candidates.find(({ action }) => action === mine.action);
  if (!choice || !child) return null;
  const tied = isTrue && !mine.numbers && child.action !== choice.chosen;
  return (
    <p>
      {tied && t.tieCounts(scoreText(child.score))}{" "}
      {mine.numbers && t.youTyped(predictionText({ scene, frame }, mine))}{" "}
      <b>{moveName(child.label)}</b>{" "}
      <WorkedFormula summary={scene.summary} choice={choice} child={child} />
    </p>
  );
}

function Own({ scene, frame, mine }: Props & { mine: Answered }) {
  const t = text();
  const [marks] = useMarks(scene, frame, [mine]) ?? [];
  const isTrue = marks !== undefined && isRight(marks);
  useLayoutEffect(() => {
    if (marks) record.value = new Map(record.value).set(mine, isTrue);
  }, [marks, mine]);
  if (!marks) return null;
  const all = [...record.value.values()];
  return (
    <div class={isTrue ? "verdict-box right" : "verdict-box wrong"} role="status">
      <strong>{isTrue ? t.right : t.wrong}</strong>{" "}
      <span class="note">{t.tally(all.filter(Boolean).length, all.length)}</span>
      {marks.map(({ advice }) => advice && <p key={advice}>{t.fromServer(advice)}</p>)}
      <Arithmetic scene={scene} frame={frame} mine={mine} isTrue={isTrue} />
    </div>
  );
}

function Room({ scene, frame }: Props) {
  const t = text();
  const { count = 0, tally = [] } = roomAnswers.value ?? {};
  const listed = (tally ?? []).slice(0, MOST_LISTED);
  const predictions = listed.map(({ answer }) =>
    frame.phase === "select" ? { action: Number(answer[0]) } : { numbers: answer },
  );
  const marks = useMarks(scene, frame, predictions);
  return (
    <div class="room-tally" role="status">
      <strong>{t.roomAnswered(count)}</strong>
      <ul>
        {predictions.map((each, place) => (
          <li key={place} class={marks?.[place] && isRight(marks[place]) ? "right" : undefined}>
            <b>{predictionText({ scene, frame }, each)}</b> {t.votes(listed[place]?.count ?? 0)}
            {marks?.[place] && isRight(marks[place]) && " ✓"}
          </li>
        ))}
      </ul>
      {frame.phase === "select" && <p class="note">{t.votesOnCards}</p>}
    </div>
  );
}

export function Verdict({ scene, frame }: Props) {
  const [place, mine, room] = [placeOf(scene, frame), answered.value, roomAnswers.value];
  return (
    <>
      {mine?.place === place && !mine.isUnsent && <Own scene={scene} frame={frame} mine={mine} />}
      {room?.question === place && room.tally && room.count > 0 && (
        <Room scene={scene} frame={frame} />
      )}
    </>
  );
}
