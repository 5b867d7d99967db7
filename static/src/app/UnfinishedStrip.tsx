/** Says that the search on screen is not yet the one that the link names, and offers to finish it. */

import type { Summary } from "../api/types";
import { opened } from "../links/opening";
import { text } from "../locales";
import { reopenLink } from "./address";

export function UnfinishedStrip({ summary }: { summary: Summary }) {
  const t = text();
  if (!opened.value?.halt) return null;
  const { made, halt, done, total } = opened.value;
  if (made.id !== summary.id || made.revision !== summary.revision) return null;
  return (
    <p class="strip unfinished" role="status">
      <span>{done || halt === "limit" ? t.linkHalted(done, total) : t.linkIsLong(total)}</span>
      {halt !== "limit" && (
        <button type="button" class="primary" onClick={() => reopenLink(true)}>
          {done ? t.runTheRest : t.runThem}
        </button>
      )}
    </p>
  );
}
