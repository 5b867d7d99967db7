/** Waiting, errors and a lost server. */

import { signal } from "@preact/signals";
import { ApiError, fetchText, get, UNREACHABLE } from "../api/client";
import type { Preparing } from "../api/types";
import type { Messages } from "../locales";
import { type Marks, marks } from "../ui/marking";

/** `text` follows a change of language. Errors and warnings stay until they are closed. */
export interface Notice {
  text: (t: Messages) => string;
  isError?: boolean;
  isWarning?: boolean;
  /** The API's name for the control that an error is about. */
  field?: string;
  /** A button beside the text. It is about the workspace on screen, and goes when that does. */
  offer?: { label: (t: Messages) => string; take: () => void };
}

export const NOTICE_ID = "notice";

const PATIENCE_MS = 500;
const RETRY_MS = 1000;

export const notice = signal<Notice | null>(null);
export const waiting = signal(0);
/** What the server was last seen compiling, during this wait. */
export const preparing = signal<Preparing["part"]>(null);
export const serverLost = signal(false);
/** Counts the times that the page's idea of the workspace may have gone out of date. */
export const outdated = signal(0);

/** For a control outside any dialog, whose errors are shown as notices. */
export function noticeMarks(field: string): Marks {
  return marks(notice.value?.field === field ? NOTICE_ID : undefined);
}

/** An error about a control is out of date once that is edited. */
export function noteEdit(field: string): void {
  if (notice.value?.field === field) notice.value = null;
}

/** Show a notice, below any warning that is there already. */
export function addNotice(added: Notice): void {
  const earlier = notice.peek()?.isWarning ? notice.peek() : null;
  notice.value = earlier
    ? { ...earlier, ...added, text: (t) => `${earlier.text(t)}\n${added.text(t)}` }
    : added;
}

export function addWarning(text: Notice["text"]): void {
  addNotice({ text, isWarning: true });
}

/** Whether it is unknown if the command that raised this was carried out. */
export function isUnreachable(error: unknown): boolean {
  return error instanceof ApiError && error.code === UNREACHABLE;
}

export function sleep(ms: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, ms));
}

async function watchPreparing(): Promise<void> {
  while (waiting.value > 0) {
    const reply = await get<Preparing>("preparing").catch(() => null);
    preparing.value = reply?.part ?? preparing.value;
    await sleep(PATIENCE_MS);
  }
  preparing.value = null;
}

/** Says that the page is waiting, if the work takes long enough to notice. */
export async function patiently<Result>(work: Promise<Result>): Promise<Result> {
  let slow = false;
  const timer = setTimeout(() => {
    slow = true;
    waiting.value += 1;
    if (waiting.value === 1) void watchPreparing();
  }, PATIENCE_MS);
  try {
    return await work;
  } finally {
    clearTimeout(timer);
    if (slow) waiting.value -= 1;
  }
}

export function explain(error: unknown, t: Messages): string {
  if (!(error instanceof ApiError)) return String(error);
  return error.code === UNREACHABLE ? t.serverLost : t.fromServer(error.message);
}

export function report(error: unknown): void {
  const code = error instanceof ApiError ? error.code : null;
  if (code === UNREACHABLE) {
    void awaitServer();
  } else if (code === "stale_revision") {
    notice.value = { text: (t) => t.changedElsewhere };
    outdated.value += 1;
  } else {
    const field = error instanceof ApiError ? error.field : undefined;
    notice.value = { text: (t) => explain(error, t), isError: true, field };
    if (!code) console.error(error);
  }
}

/** Run something that the user asked for. Once it has worked, an earlier error is out of date. */
export async function attempt(action: () => Promise<unknown>): Promise<void> {
  const earlier = notice.peek();
  try {
    await action();
    if (earlier?.isError && notice.peek() === earlier) notice.value = null;
  } catch (error) {
    report(error);
  }
}

async function awaitServer(): Promise<void> {
  if (serverLost.value) return;
  serverLost.value = true;
  while (serverLost.value) {
    await sleep(RETRY_MS);
    serverLost.value = await fetchText("healthz").then(
      () => false,
      () => true,
    );
  }
  outdated.value += 1;
}
