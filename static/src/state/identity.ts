/** Telling things apart. */

/** Whether two values would be the same JSON. The order of an object's keys counts. */
export function isSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** A few letters that change with the text (32-bit FNV-1a). */
export function digest(text: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x1000193);
  return (hash >>> 0).toString(36);
}

/** Letters that nobody else has. `randomUUID` is missing over plain HTTP. */
export function randomToken(): string {
  const bytes = crypto.getRandomValues(new Uint8Array(6));
  return [...bytes].map((each) => each.toString(16).padStart(2, "0")).join("");
}
