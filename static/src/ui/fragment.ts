/** The keys and values after an address's `#`, as programs write them, people type them and mail leaves them. */

export type Field = [key: string, value: string];

/** An `&` that no key follows belongs to its value, as in a node called "R&D costs". */
const BETWEEN_FIELDS = /&(?=[\w-]*(?:=|&|$))/;
const JSON_STRING_OR_GAP = /"(?:[^"\\]|\\.)*"|“[^”]*”|(?<!\d[eE])\+/g;

/** A `%` that escapes nothing stays as it is. */
function unescaped(text: string): string {
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run;
    }
  });
}

/**
 * Programs that encode forms write a space as `+`, but in a formula typed by hand it is a plus.
 * Such programs escape every real plus, and all of JSON's punctuation.
 */
function decoded(raw: string): string {
  // Some mail programs escape what was escaped already.
  if (/^%25(7B|5B)/i.test(raw)) return decoded(unescaped(raw));
  const isJson = /^([{[]|%7B|%5B)/i.test(raw);
  const isTyped = / |%20/.test(raw) || (isJson && /[{[:,]/.test(raw));
  if (!isTyped || /%2B/i.test(raw)) return unescaped(raw.replaceAll("+", " "));
  const text = unescaped(raw);
  return isJson ? text.replace(JSON_STRING_OR_GAP, (part) => (part === "+" ? " " : part)) : text;
}

export function readFields(hash: string): Field[] {
  const fragment = hash.replace(/^#/, "");
  const isWhollyEscaped = /^\w+%3D/i.test(fragment);
  return (isWhollyEscaped ? unescaped(fragment) : fragment)
    .replace(/&(?:amp;)+|\?(?=utm_)/g, "&")
    .split(BETWEEN_FIELDS)
    .filter(Boolean)
    .map((field) => {
      const [key = "", ...value] = field.split("=");
      return [unescaped(key).trim(), decoded(value.join("="))];
    });
}

/** It escapes brackets and quotes too, at which mail and Markdown would end a link. */
function escaped(text: string): string {
  return String(new URLSearchParams({ text })).slice("text=".length).replaceAll("*", "%2A");
}

/** Objects are written as JSON, and undefined values are left out. */
export function writeFields(fields: Record<string, unknown>): string {
  return Object.entries(fields)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => {
      const text = typeof value === "object" ? JSON.stringify(value) : String(value);
      return `${key}=${escaped(text)}`;
    })
    .join("&");
}

/** This page's address with these keys. Its query is left out, since that may be private. */
export function addressWith(fields: Record<string, unknown>): string {
  return `${location.origin}${location.pathname}#${writeFields(fields)}`;
}
