/** Homework that is under way, which this browser keeps, and the file that is handed in. */

import { signal } from "@preact/signals";
import type { Given, Homework } from "../api/types";
import { recall, remember } from "../state/prefs";
import { download } from "../ui/download";
import { answersIn, type Typed } from "./answers";

const VERSION = 1;

/** docs/reference/homework.md describes it. Students may share a computer, so each has their own answers. */
interface Stored {
  version: number;
  student: string | null;
  students: { name: string; typed: Typed[] }[];
}

export interface HandIn {
  format: "mcts-lab-hand-in";
  version: number;
  homework: Homework;
  student: string;
  saved_at: string;
  answers: Record<string, Given>[];
}

/** For a browser that cannot store. */
const inMemory = new Map<string, Stored>();
const changes = signal(0);
/** False once something could not be stored. */
export const isKept = signal(true);

addEventListener("storage", () => {
  changes.value += 1;
});

function keyOf({ id, kinds, level, count }: Homework): string {
  return `homework.${[id, ...kinds, level, count].join(".")}`;
}

function read(homework: Homework): Stored {
  void changes.value;
  const key = keyOf(homework);
  return inMemory.get(key) ?? recall(key, { version: VERSION, student: null, students: [] });
}

function store(homework: Homework, stored: Stored): void {
  const key = keyOf(homework);
  if (inMemory.has(key) || !remember(key, stored)) {
    inMemory.set(key, stored);
    isKept.value = false;
  }
  changes.value += 1;
}

/** As the server does, in giving out trees. */
function isSameStudent(a: string, b: string | null): boolean {
  const plain = (name: string) => name.normalize("NFKC").toLowerCase().trim().replace(/\s+/g, " ");
  return b !== null && plain(a) === plain(b);
}

export function studentOf(homework: Homework): string | null {
  return read(homework).student;
}

export function setStudent(homework: Homework, student: string | null): void {
  store(homework, { ...read(homework), student });
}

/** A list with the answers to each exercise. */
export function typedBy(homework: Homework, student: string): Typed[] {
  const own = read(homework).students.find(({ name }) => isSameStudent(name, student));
  return Array.from({ length: homework.count }, (_, place) => own?.typed[place] ?? {});
}

export function keepTyped(homework: Homework, student: string, typed: Typed[]): void {
  const stored = read(homework);
  const others = stored.students.filter(({ name }) => !isSameStudent(name, student));
  store(homework, { ...stored, students: [...others, { name: student, typed }] });
}

/** Go on from a hand-in, as on another device. An answer that this browser has already stays. */
export function resumeFrom({ homework, student, answers }: HandIn): void {
  const typed = typedBy(homework, student).map((own, place) => {
    const given = Object.entries(answers[place] ?? {}).map(([id, answer]) => [
      id,
      String(answer ?? ""),
    ]);
    return {
      ...Object.fromEntries(given),
      ...Object.fromEntries(Object.entries(own).filter(([, text]) => text)),
    };
  });
  keepTyped(homework, student, typed);
  setStudent(homework, student);
}

/** Only letters and digits, which every system takes in a file's name. */
export function fileName(...parts: string[]): string {
  const words = parts.join(" ").match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.join("-").slice(0, 80);
}

export function saveJson(content: object, name: string): void {
  download(new Blob([`${JSON.stringify(content, null, 1)}\n`]), name);
}

export function handIn(homework: Homework, student: string): void {
  const content: HandIn = {
    format: "mcts-lab-hand-in",
    version: VERSION,
    homework,
    student,
    saved_at: new Date().toISOString(),
    answers: typedBy(homework, student).map(answersIn),
  };
  saveJson(content, `${fileName(student, homework.title, "hand-in")}.json`);
}
