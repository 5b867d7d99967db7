/** The keys of the server's sentences. A reply has them in `messages`, by their English. */

export type Argument = string | number | Keyed | Argument[];

export interface Keyed {
  key: string;
  arguments: Record<string, Argument>;
}

const known = new Map<string, Keyed>();

/** So the page can pass a sentence around as text, and translate it only where it is shown. */
export function noteKeys(reply: unknown): void {
  const { messages = {} } = (reply ?? {}) as { messages?: Record<string, Keyed> };
  for (const [english, keyed] of Object.entries(messages)) known.set(english, keyed);
}

export function keyOf(english: string): Keyed | undefined {
  return known.get(english);
}
