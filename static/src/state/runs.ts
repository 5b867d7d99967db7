/** Many iterations at once. A long run is a row of short requests, so it shows and can stop. */

import { signal } from "@preact/signals";
import { get } from "../api/client";
import type { Found, Progress, SearchEvent } from "../api/types";
import { canSearch, change, viewer } from "./lab";
import { notice } from "./status";
import { type Alive, perform } from "./tasks";

export const progress = signal<{ done: number; total: number } | null>(null);
const UNTIL_LIMIT = 1_000_000;

const REQUEST_MS = 200;
const FIRST_REQUEST = 1000;
const MOST_GROWTH = 8;

interface Until {
  until: SearchEvent;
  node?: number;
}

/** Resolves to what ended the run early, "user" included, or to null. */
export async function search(total: number, alive: Alive, until?: Until): Promise<string | null> {
  const { evaluator, batch } = viewer.summary.search;
  // One evaluation by a large network takes as long as a request should.
  let size = evaluator === "network" ? batch : FIRST_REQUEST;
  let done = 0;
  try {
    while (done < total) {
      const began = performance.now();
      const iterations = Math.min(size, total - done);
      const reply = await change<Progress>("iterate", { iterations, ...until });
      const growth = Math.min(MOST_GROWTH, REQUEST_MS / (performance.now() - began));
      size = batch * Math.ceil((iterations * growth) / batch);
      done += reply.completed;
      if (done < total) progress.value = { done, total };
      await viewer.extend(reply, { iteration: reply.iterations });
      const limit = reply.stopped_by;
      if (limit && limit !== "until") notice.value = { text: (t) => t.stoppedBy[limit] };
      if (limit || (!alive() && done < total)) return limit ?? "user";
    }
    return null;
  } finally {
    progress.value = null;
  }
}

export function run(iterations: number): void {
  void perform(async (alive) => canSearch(viewer.summary) && search(iterations, alive));
}

/** Look through the iterations already run first, then run more. */
export function runUntil(event: SearchEvent, node?: number): void {
  void perform(async (alive) => {
    const query = { event, node, ply: viewer.summary.ply, after: viewer.wanted.value };
    const { iteration } = await get<Found>(`${viewer.base}/find`, query);
    if (iteration !== null) {
      await viewer.show({ iteration });
    } else if (!canSearch(viewer.summary)) {
      notice.value = { text: (t) => t.neverHappens };
    } else if ((await search(UNTIL_LIMIT, alive, { until: event, node })) === null) {
      notice.value = { text: (t) => t.notWithin(UNTIL_LIMIT) };
    }
  });
}
