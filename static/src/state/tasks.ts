/** Running the user's commands one after another, and cutting long ones short. */

import { signal } from "@preact/signals";
import { attempt } from "./status";

/** True until the next command arrives; a long task checks it between its parts. */
export type Alive = () => boolean;

/** Tasks that are queued or running. */
export const tasks = signal(0);

/** Counts the user's commands. */
export const interruptions = signal(0);

let queue: Promise<unknown> = Promise.resolve();
let wake = () => {};
let stopping = new AbortController();

export function interrupt(): void {
  interruptions.value = interruptions.peek() + 1;
  wake();
}

/** For work that goes on through other commands, and ends only at the next `stop`. */
export function stoppable(): AbortSignal {
  return stopping.signal;
}

export function stop(): void {
  stopping.abort();
  stopping = new AbortController();
  interrupt();
}

/** Queue a task, and ask the running one to stop at its next check. It never rejects. */
export function perform(task: (alive: Alive) => Promise<unknown>): Promise<unknown> {
  interrupt();
  const mine = interruptions.peek();
  tasks.value = tasks.peek() + 1;
  queue = queue
    .then(() => attempt(() => task(() => mine === interruptions.peek())))
    .finally(() => {
      tasks.value -= 1;
    });
  return queue;
}

/** Resolves when the commands so far are done, and interrupts none of them. */
export function whenIdle(): Promise<unknown> {
  return queue;
}

/** Wait, unless interrupted; the result says whether to go on. */
export async function pause(ms: number, alive: Alive): Promise<boolean> {
  if (!alive()) return false;
  await new Promise<void>((resolve) => {
    wake = resolve;
    setTimeout(resolve, ms);
  });
  return alive();
}
