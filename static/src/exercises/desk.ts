/** The screens that show no workspace: practice, a student's homework, and setting and marking it. */

import { signal } from "@preact/signals";
import type { Exercise, Homework } from "../api/types";
import { BadAddress } from "../state/BadAddress";
import { randomToken } from "../state/identity";
import { writeFields } from "../ui/fragment";

export type Kind = Exercise["kind"];
export const KINDS: Kind[] = ["uct", "puct", "bellman"];
export const LEVELS = [1, 2, 3];
export const MOST_EXERCISES = 20;
export const LONGEST_TEXT = 200;

export interface Practised {
  kind: Kind;
  level: number;
  seed: string;
}

export type Desk =
  ({ name: "practice" } & Practised) | { name: "homework" | "assign"; homework: Homework };

export const desk = signal<Desk | null>(null);

function kindIn(key: string, text: string): Kind {
  const kind = KINDS.find((each) => each === text);
  if (!kind) throw new BadAddress(key, (t) => t.notOneOf(KINDS));
  return kind;
}

function numberIn(fields: URLSearchParams, key: string, most: number): number {
  const text = fields.get(key) ?? "1";
  if (!/^[1-9]\d?$/.test(text) || Number(text) > most)
    throw new BadAddress(key, (t) => t.notFromOneTo(most));
  return Number(text);
}

/** The title is written last. Without it the link was cut, and might give other exercises. */
function homeworkIn(fields: URLSearchParams, key: string): Homework {
  const [id, title] = [fields.get(key) ?? "", fields.get("title")];
  if (title === null || !/^[\w-]{1,64}$/.test(id))
    throw new BadAddress(key, (t) => t.homeworkLinkCut);
  return {
    format: "mcts-lab-homework",
    version: 1,
    id,
    title: title.slice(0, LONGEST_TEXT),
    kinds: (fields.get("kinds") ?? "").split(/[ +]/).map((each) => kindIn("kinds", each)),
    level: numberIn(fields, "level", LEVELS.length),
    count: numberIn(fields, "count", MOST_EXERCISES),
  };
}

/** Null for an address that names none of them. */
export function deskIn(fields: URLSearchParams): Desk | null {
  const kind = fields.get("practice");
  if (kind !== null) {
    const level = numberIn(fields, "level", LEVELS.length);
    const seed = (fields.get("seed") ?? "1").slice(0, LONGEST_TEXT);
    return { name: "practice", kind: kindIn("practice", kind), level, seed };
  }
  const name = (["homework", "assign"] as const).find((each) => fields.has(each));
  return name ? { name, homework: homeworkIn(fields, name) } : null;
}

export function deskFields(wanted: Desk): Record<string, unknown> {
  if (wanted.name === "practice")
    return { practice: wanted.kind, level: wanted.level, seed: wanted.seed };
  const { id, kinds, level, count, title } = wanted.homework;
  return { [wanted.name]: id, kinds: kinds.join(" "), level, count, title };
}

/** As a new entry of the browser's history. */
export function goTo(wanted: Desk): void {
  location.hash = writeFields(deskFields(wanted));
}

export function practise(kind: Kind = "uct", level = 1): void {
  goTo({ name: "practice", kind, level, seed: randomToken().slice(0, 6) });
}

/** The form for setting homework keeps what it shows in the address. */
export function amend(homework: Homework): void {
  desk.value = { name: "assign", homework };
  history.replaceState(null, "", `#${writeFields(deskFields(desk.value))}`);
}

export function assign(): void {
  const terms = { id: randomToken(), title: "", kinds: KINDS.slice(0, 1), level: 2, count: 3 };
  goTo({ name: "assign", homework: { format: "mcts-lab-homework", version: 1, ...terms } });
}
