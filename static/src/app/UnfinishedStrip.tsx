/** Says that the search on screen is not yet the one that the link names, and offers to finish it. */

import type { Summary } from "../api/types";
import { isAsOpened, opened } from "../links/opening";
import { text } from "../locales";
import { reopenLink } from "./address";

export function UnfinishedStrip({ summary }: { summary: Summary }) {
  const t = text();
  if (!opened.value?.halt || !isAsOpened(summary)) return null;
  const { halt, done, total } = opened.value;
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
