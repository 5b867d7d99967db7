/** The server's sentences in the words of a catalog, which has ICU's MessageFormat by key. */

import { IntlMessageFormat } from "intl-messageformat";
import { type Argument, keyOf } from "../api/keys";

export type Catalog = Record<string, string>;

/** Throws if the catalog lacks a key, or if an argument is missing. */
export function written(value: Argument, catalog: Catalog, locale: string): string | number {
  if (typeof value !== "object") return value;
  const write = (inner: Argument) => written(inner, catalog, locale);
  if (Array.isArray(value)) return value.map(write).join(catalog["join.comma"]);
  const sentence = catalog[value.key];
  if (sentence === undefined) throw new Error(`No sentence has the key ${value.key}.`);
  const given = Object.entries(value.arguments).map(([name, inner]) => [name, write(inner)]);
  const format = new IntlMessageFormat(sentence, locale, undefined, { ignoreTag: true });
  return String(format.format(Object.fromEntries(given)));
}

/** What has no key in the catalog, such as the user's own text, stays as it is. */
export function translator(catalog: Catalog, locale: string): (english: string) => string {
  return (english) => {
    const keyed = keyOf(english);
    try {
      return keyed ? String(written(keyed, catalog, locale)) : english;
    } catch {
      return english;
    }
  };
}
