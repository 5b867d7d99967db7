/**
 * The texts that the visitor has typed. Each visit's edits go into a draft of their own, and so does
 * each file that is opened, so that neither a second tab nor a replacement overwrites anything.
 */

import { signal } from "@preact/signals";
import { randomToken } from "../state/identity";
import { keptInTab, recall, remember } from "../state/prefs";
import example from "./example.py";

export interface Draft {
  version: 1;
  text: string;
  /** When it was last changed, in milliseconds since 1970. */
  at: number;
}

const KEY = /^mcts-lab\.(draft\.\w+)$/;

/** The latest first, without repeats. */
export function drafts(): Draft[] {
  let names: string[] = [];
  try {
    names = Object.keys(localStorage).flatMap((key) => KEY.exec(key)?.[1] ?? []);
  } catch {
    // Storage is blocked.
  }
  const found = names.flatMap((name) => recall<Draft | null>(name, null) ?? []);
  return found
    .filter(({ text }) => typeof text === "string")
    .sort((a, b) => b.at - a.at)
    .filter(({ text }, place, all) => all.findIndex((each) => each.text === text) === place);
}

const own = keptInTab<string | null>("code", null);
let name = `draft.${randomToken()}`;

/** Changes when the text is replaced, and not when it is edited. */
export const edition = signal(0);
export const isUnkept = signal(false);

export function currentText(): string {
  return own.peek() ?? drafts()[0]?.text ?? example;
}

export function edit(text: string): void {
  own.value = text;
  isUnkept.value = !remember(name, { version: 1, text, at: Date.now() } satisfies Draft);
}

export function replaceText(text: string): void {
  name = `draft.${randomToken()}`;
  if (text === example) own.value = text;
  else edit(text);
  edition.value += 1;
}
