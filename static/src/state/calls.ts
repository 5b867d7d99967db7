/**
 * Searching a costly class. A call may take minutes, so the page asks again and again how it stands.
 * The server stores its answer even if the page stops asking.
 */

import { signal } from "@preact/signals";
import { ApiError } from "../api/client";
import type { Progress } from "../api/types";
import { text } from "../locales";
import { readCount } from "../locales/numbers";
import { change, viewer } from "./lab";
import { keptInTab } from "./prefs";
import { notice, outdated } from "./status";
import type { Alive } from "./tasks";

const REQUEST_SECONDS = 0.3;
const UNLIMITED = 1_000_000_000;

/** As it was typed. Empty for no limit. */
export const callLimit = keptInTab("callLimit", "50");
/** For how many seconds the page has been waiting for the next answer, if it is. */
export const awaitedSeconds = signal<number | null>(null);

function limitAsTyped(): number {
  const typed = callLimit.value.trim();
  const limit = typed === "0" ? 0 : typed ? readCount(typed) : UNLIMITED;
  if (limit === null) throw new ApiError("invalid_value", text().notACallLimit(typed), "calls");
  return limit;
}

/** Resolves to what ended it early, "user" included, or to null. `show` gets each piece of news. */
export async function iterateByCalls(
  total: number,
  alive: Alive,
  show: (reply: Progress, done: number) => Promise<void>,
  until?: object,
): Promise<string | null> {
  const limit = limitAsTyped();
  const first = viewer.summary.costly?.calls ?? 0;
  let [done, answered, spent, since] = [0, 0, 0, performance.now()];
  try {
    while (done < total) {
      const body = { iterations: total - done, calls: Math.max(0, limit - spent), ...until };
      const reply = await change<Progress>("iterate", { ...body, seconds: REQUEST_SECONDS });
      const calls = (reply.costly?.calls ?? 0) - first;
      const isNews = calls > answered || reply.completed > 0;
      if (isNews) since = performance.now();
      [done, answered, spent] = [done + reply.completed, calls, calls + Number(reply.is_waiting)];
      awaitedSeconds.value = Math.floor((performance.now() - since) / 1000);
      if (isNews) await show(reply, done);
      const stop = reply.stopped_by;
      // Short of the limit, the server has refused a call, and says why when it is asked again.
      const isSpent = stop === "calls" && (calls >= limit || !isNews);
      if (isSpent) notice.value = { text: (t) => t.callsSpent(limit) };
      if (isSpent || (stop && stop !== "seconds" && stop !== "calls")) return stop;
      if (!alive() && done < total) return "user";
    }
    return null;
  } catch (error) {
    outdated.value += 1; // answers may have come before it
    throw error;
  } finally {
    awaitedSeconds.value = null;
  }
}
