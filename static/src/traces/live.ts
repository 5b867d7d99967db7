/** Keeping up with a trace whose file is still being written. */

import { get } from "../api/client";
import type { CursorReply, Summary } from "../api/types";
import { server, viewer } from "../state/lab";
import { sleep } from "../state/status";

const POLL_MS = 500;

async function catchUp(): Promise<void> {
  const old = viewer.summary;
  const { revision } = await get<CursorReply>(`views/${old.view_id}/cursor`);
  if (revision === old.revision) return;
  const summary = await get<Summary>(viewer.base);
  if (viewer.summary !== old) return;
  // Someone who is looking at an earlier moment stays there.
  const [iteration, frame] = [viewer.wanted.value, viewer.frame.value];
  const isAtEnd = iteration === old.iterations && !frame;
  if (summary.iterations < old.iterations) return viewer.open(summary);
  await viewer.extend(
    summary,
    isAtEnd ? { iteration: summary.iterations } : { iteration, ...frame },
  );
}

export async function followGrowingTrace(): Promise<void> {
  for (;;) {
    await sleep(POLL_MS);
    const isFollowed = server.value?.follows_file && viewer.isOpen && viewer.summary.trace;
    // The file may start afresh between two requests; the next poll then has it.
    if (isFollowed && !document.hidden) await catchUp().catch(() => undefined);
  }
}
