/** One part of an exercise: the scores and the choice at a node, the new node, the backup, or the c. */

import { useId } from "preact/hooks";
import type { Exercise, ExerciseQuestion, Mark } from "../api/types";
import { text } from "../locales";
import { readNumber, short } from "../locales/numbers";
import { Segments, Select } from "../ui/controls";
import { marks as marked, unreadable } from "../ui/marking";
import type { Typed } from "./answers";
import { figuresOf, nameOf } from "./Statement";

/** On the way to a number, and no mistake yet. */
const UNFINISHED = /^\s*[-−+]?[.,]?\s*$|\/$/;

interface Props {
  exercise: Exercise;
  questions: ExerciseQuestion[];
  typed: Typed;
  /** Of those answers that have been checked as they now stand. */
  marks?: Record<string, Mark>;
  /** Left out once the part is done. */
  onType?: (id: string, text: string) => void;
}

export function labelOf({ kind, node }: ExerciseQuestion): string {
  return text().questionLabels[kind](nameOf(node));
}

function Feedback({ mark, id }: { mark: Mark; id: string }) {
  const t = text();
  const advice = mark.advice && t.fromServer(mark.advice);
  const why = {
    right: mark.worked,
    unanswered: t.giveAnswer,
    follows: advice ?? t.followsSlip,
    wrong: advice,
  };
  return (
    <small id={id} class={mark.verdict === "right" ? "feedback right" : "feedback wrong"}>
      {mark.verdict === "right" ? "✓ " : mark.verdict !== "unanswered" && `${t.wrong} `}
      {why[mark.verdict]}
    </small>
  );
}

function Answer({
  question,
  exercise,
  typed,
  marks,
  onType,
}: Props & { question: ExerciseQuestion }) {
  const t = text();
  const [inputId, remarkId] = [useId(), useId()];
  const { id, kind, options } = question;
  const [label, own, mark] = [labelOf(question), typed[id] ?? "", marks?.[id]];
  const isUnreadable = !options.length && !UNFINISHED.test(own) && readNumber(own) === null;
  const attributes = marked(
    isUnreadable || (mark && mark.verdict !== "right") ? remarkId : undefined,
  );
  const choose = (name: string) => onType?.(id, name);
  const named = options.map((name) => [name, name] as const);
  const node = exercise.nodes.find(({ name }) => name === question.node);
  const prior = node?.prior && `P=${short(node.prior)}`;
  return (
    <div class="answer" data-kind={kind} data-question={id}>
      <label for={kind === "choice" ? undefined : inputId}>
        {label}
        {kind === "score" && node && (
          <small> {[...figuresOf(exercise, node), prior].join(" ")}</small>
        )}
      </label>
      {kind === "choice" ? (
        <Segments label={label} value={own} options={named} onChange={choose} />
      ) : options.length ? (
        <Select
          id={inputId}
          label={label}
          {...attributes}
          value={own}
          disabled={!onType}
          options={[["", "…"], ...named]}
          onChange={choose}
        />
      ) : (
        <input
          id={inputId}
          aria-label={label}
          {...attributes}
          autocomplete="off"
          readOnly={!onType}
          value={own}
          onInput={(event) => onType?.(id, event.currentTarget.value)}
        />
      )}
      {isUnreadable ? (
        <small id={remarkId} class="feedback wrong">
          {unreadable(label, own)}
        </small>
      ) : (
        mark && <Feedback mark={mark} id={remarkId} />
      )}
      {kind === "switching_c" && !mark && <small class="feedback">{t.switchingHint}</small>}
    </div>
  );
}

export function Part(props: Props) {
  const t = text();
  const { exercise, questions } = props;
  const choice = questions.find(({ kind }) => kind === "choice");
  const parent = exercise.nodes.find(({ name }) => name === choice?.node);
  const title = choice
    ? t.partTitles.select(nameOf(choice.node))
    : t.partTitles[questions[0]?.part as "expand" | "backup" | "switching_c"];
  return (
    <>
      <h3>
        {title} {parent && <small>{t.parentHas(parent.visits ?? 0)}</small>}
      </h3>
      <div class="answers">
        {questions.map((question) => (
          <Answer key={question.id} question={question} {...props} />
        ))}
      </div>
    </>
  );
}
