/** Choices that this browser remembers. */

import { effect, type Signal, signal } from "@preact/signals";
import { language } from "../locales";

export function recall<Value>(name: string, fallback: Value): Value {
  try {
    return JSON.parse(localStorage.getItem(`mcts-lab.${name}`) ?? "null") ?? fallback;
  } catch {
    return fallback;
  }
}

/** False if storage is blocked or full. The page works without it. */
export function remember(name: string, value: unknown): boolean {
  try {
    localStorage.setItem(`mcts-lab.${name}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** Only a change is stored, so an untouched choice keeps following the system. */
function remembered<Value>(name: string, choice: Signal<Value>): void {
  choice.value = recall(name, choice.value);
  let first = true;
  effect(() => {
    const value = choice.value;
    if (!first) remember(name, value);
    first = false;
  });
}

/** A signal that lasts as long as this tab does, through reloads. */
export function keptInTab<Value>(name: string, initial: Value): Signal<Value> {
  const kept = signal(initial);
  try {
    kept.value = JSON.parse(sessionStorage.getItem(`mcts-lab.${name}`) ?? "null") ?? initial;
  } catch {
    // Storage may be blocked; the value then lasts until a reload.
  }
  kept.subscribe((value) => {
    try {
      sessionStorage.setItem(`mcts-lab.${name}`, JSON.stringify(value));
    } catch {
      // Or full.
    }
  });
  return kept;
}

export const dark = signal(matchMedia("(prefers-color-scheme: dark)").matches);

export function rememberChoices(): void {
  remembered("language", language);
  remembered("dark", dark);
}

const lessMotion = matchMedia("(prefers-reduced-motion: reduce)");

export function reducedMotion(): boolean {
  return lessMotion.matches;
}
