/** The glossary, and finding its terms in a text. docs/glossary.md is written from the English. */

import { language } from "../locales";
import en from "../locales/en/glossary.json";
import zh from "../locales/zh/glossary.json";

export type TermId = keyof typeof en;

/** `forms` are the ways in which a text may name the term. */
export interface Entry {
  term: string;
  forms: string[];
  meaning: string;
}

export interface Piece {
  words: string;
  id?: TermId;
}

/** A quotation may be a user's own words, so it is found whole and names no term. */
const QUOTED = "“[^“”]*”";

const GLOSSARIES: Record<typeof language.value, Record<TermId, Entry>> = { en, zh };

export function glossary(): Record<TermId, Entry> {
  return GLOSSARIES[language.value];
}

/** A symbol's case matters, since N is not n. */
function folded(form: string): string {
  return form.length > 1 ? form.toLowerCase() : form;
}

function finderFor(entries: Record<TermId, Entry>) {
  const pairs = Object.entries(entries).flatMap(([id, { forms }]) =>
    forms.map((form) => [folded(form), id as TermId] as const),
  );
  const longestFirst = pairs.map(([form]) => form).sort((a, b) => b.length - a.length);
  const whole = longestFirst.map((form) => (/^\w/.test(form) ? `\\b${form}\\b` : form));
  return { ids: new Map(pairs), pattern: new RegExp(`(${[QUOTED, ...whole].join("|")})`, "i") };
}

const FINDERS = { en: finderFor(en), zh: finderFor(zh) };

export function termNamed(form: string): TermId | undefined {
  return FINDERS[language.value].ids.get(folded(form));
}

/** The text in pieces. Only a term's first mention has its `id`. */
export function withTerms(words: string): Piece[] {
  const seen = new Set<TermId>();
  return words.split(FINDERS[language.value].pattern).map((piece, place) => {
    const id = place % 2 ? termNamed(piece) : undefined;
    if (!id || seen.has(id)) return { words: piece };
    seen.add(id);
    return { words: piece, id };
  });
}
