import type { Messages } from "../locales";
import { clip } from "../locales/fitting";

export const QUOTED_LETTERS = 40;

/** An address that cannot be opened, because of the value of one key. */
export class BadAddress extends Error {
  readonly text: (t: Messages) => string;

  constructor(key: string, reason: (t: Messages) => string) {
    super(key);
    this.text = (t) => t.badAddress(clip(key, QUOTED_LETTERS), reason(t));
  }
}
