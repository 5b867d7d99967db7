import { useEffect, useRef, useState } from "preact/hooks";
import { address, fetchText, parseReply, type Query } from "../api/client";
import { viewer } from "./lab";
import { isDiscarded, reading } from "./reads";
import { basePath, type Scene } from "./scenes";
import { patiently, report, sleep } from "./status";

const REST_MS = 120;

/**
 * A reading route's reply for a scene's search. While the query keeps changing, one request at
 * a time is made and the last reply stays up; a reply about another search is never returned.
 * `version` asks again for the same address.
 */
export function useFetched<Reply>(
  scene: Scene,
  route: string | null,
  query: Query,
  version = 0,
): Reply | null {
  const url =
    route &&
    !viewer.recording &&
    address(`${basePath(scene.summary)}/${route}`, { ply: scene.summary.ply, ...query });
  const subject = `${scene.searchKey} ${route}`;
  const [result, setResult] = useState<{ subject: string; reply: Reply } | null>(null);
  const job = useRef({
    busy: false,
    next: null as { url: string; subject: string; searchKey: number } | null,
  }).current;

  useEffect(() => {
    job.next = url ? { url, subject, searchKey: scene.searchKey } : null;
    const work = async () => {
      job.busy = true;
      while (job.next && !isDiscarded(job.next.searchKey)) {
        const asked = job.next;
        try {
          const reply = parseReply<Reply>(await patiently(reading(fetchText(asked.url))));
          setResult({ subject: asked.subject, reply });
        } catch (error) {
          if (job.next === asked) report(error);
        }
        if (job.next === asked) job.next = null;
        else await sleep(REST_MS);
      }
      job.busy = false;
    };
    if (!job.busy) void work();
    return () => {
      job.next = null;
    };
  }, [url, subject, version]);

  return result?.subject === subject ? result.reply : null;
}
