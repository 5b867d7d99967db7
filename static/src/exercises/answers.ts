/** A student's answers to one exercise: as they were typed, and as the server takes them. */

import { useLayoutEffect, useState } from "preact/hooks";
import { send } from "../api/client";
import type { ExerciseQuestion, Given } from "../api/types";
import { readNumber } from "../locales/numbers";
import { outdated, patiently, report } from "../state/status";

/** By the questions' ids. */
export type Typed = Record<string, string>;

/** Such a question is answered with a node's name, which decides what is asked next. */
export function namesNode(id: string): boolean {
  return id === "new_node" || id.startsWith("choice ");
}

/** What is empty or cannot be read is left out. */
export function answersIn(typed: Typed): Record<string, Given> {
  const read = Object.entries(typed).map(([id, text]) => [
    id,
    namesNode(id) ? text : readNumber(text),
  ]);
  return Object.fromEntries(read.filter(([, answer]) => answer !== null && answer !== ""));
}

/** The questions that are asked together, in order. */
export function partsOf(questions: ExerciseQuestion[]): ExerciseQuestion[][] {
  const names = [...new Set(questions.map(({ part }) => part))];
  return names.map((name) => questions.filter(({ part }) => part === name));
}

/** The reply to a request that stores nothing. While another is on its way, the last one stays. */
export function useReply<Reply>(
  route: string,
  body: object,
): { reply: Reply | null; isBusy: boolean } {
  const subject = JSON.stringify(body);
  const [last, setLast] = useState<{ subject: string; reply: Reply } | null>(null);
  useLayoutEffect(() => {
    let isWanted = true;
    patiently(send<Reply>(route, body)).then(
      (reply) => isWanted && setLast({ subject, reply }),
      (error) => isWanted && report(error),
    );
    return () => {
      isWanted = false;
    };
  }, [subject, outdated.value]);
  return { reply: last?.reply ?? null, isBusy: last?.subject !== subject };
}
