/**
 * The server's refusals and warnings in another language. The server speaks English, and a
 * catalog maps each of its sentences, with `{}` where it varies, to one that has `{1}` for the
 * first such part as it is, or `<1>` for that part translated in turn.
 */

type Catalog = Record<string, Record<string, string>>;

/** Matching a longer line against every sentence would hold the page up. */
const MAX_LETTERS = 2000;

function pattern(template: string): RegExp {
  const pieces = template.split("{}").map((piece) => piece.replace(/[^\w\s]/g, "\\$&"));
  return new RegExp(`^${pieces.join("(.+?)")}$`);
}

/** What the catalog does not know, such as a line of the user's code, stays as it is. */
export function translator(catalog: Catalog): (message: string) => string {
  const fixed = (template: string) => template.replaceAll("{}", "").length;
  const rules = Object.values(catalog)
    .flatMap((group) => Object.entries(group))
    .sort(([a], [b]) => fixed(b) - fixed(a))
    .map(([english, other]) => [pattern(english), other] as const);
  const translate = (line: string): string => {
    for (const [english, other] of line.length > MAX_LETTERS ? [] : rules) {
      const parts = english.exec(line);
      if (parts) {
        return other.replace(/\{(\d)\}|<(\d)>/g, (_, kept, inner) =>
          kept ? (parts[kept] ?? "") : translate(parts[inner] ?? ""),
        );
      }
    }
    return line;
  };
  return (message) => message.split("\n").map(translate).join("\n");
}
