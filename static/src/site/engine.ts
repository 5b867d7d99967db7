/** The page's end of the worker. A worker keeps nothing, so it can be ended at any time. */

import type { Manifest } from "./manifest";
import type { Answer, FromWorker, Question, ToWorker } from "./messages";
import { loading, stops } from "./status";

/** A request stops by itself after five minutes, unless a teacher's game never returns. */
const HUNG_MS = 330_000;
/** Work that nobody awaits may still finish, if that is quicker than starting a new worker. */
const ABANDONED_MS = 1000;

/** After Stop, a run's last request may still finish. */
const STOPPING_MS = 3000;

const BROKEN_OFF = {
  key: "site.broken_off",
  message:
    "That did not stop by itself, so the engine starts again. A game's code may be in an endless loop. Nothing was changed.",
};
const STOPPED = {
  key: "site.engine_stopped",
  message:
    "The engine stopped, and starts again. It may have run out of memory, or a game's code may have hung. Nothing was changed.",
};
const NOT_DOWNLOADED = {
  key: "site.not_downloaded",
  message:
    "A part of the site could not be downloaded. Nothing was changed. Check the connection, then reload the page.",
};

/** The worker was lost in the middle of a request. The problem is for the user. */
export class Crash extends Error {
  constructor(readonly problem: { key: string; message: string }) {
    super(problem.message);
  }
}

export class Engine {
  /** Rejects if the engine cannot be loaded. */
  readonly ready: Promise<void>;
  isEnded = false;
  private worker?: Worker;
  private awaited?: { resolve: (answer: Answer) => void; reject: (error: Error) => void };

  constructor(manifest: Manifest) {
    this.ready = new Promise((resolve, reject) => {
      const fail = (reason: string, isDownload = false) => {
        if (this.isEnded) return;
        if (!this.awaited) loading.value = { ...loading.value, stage: "failed", reason };
        this.end(new Crash(isDownload ? NOT_DOWNLOADED : STOPPED));
        reject(new Error(reason));
      };
      try {
        this.worker = new Worker(manifest.worker, { type: "module" });
      } catch (error) {
        return fail(String(error)); // as when the page was opened as a file, and not from a host
      }
      this.worker.onerror = (event) => fail(event.message ?? manifest.worker);
      this.worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
        if ("crash" in data) return fail(data.crash, data.isDownload);
        if ("answer" in data) return this.awaited?.resolve(data.answer);
        loading.value = data.loading;
        if (data.loading.stage === "ready") resolve();
      };
    });
    this.ready.catch(() => {}); // the next request hears of it
    this.post({ manifest, page: document.baseURI });
  }

  /** One at a time, once it is ready. Python cannot be interrupted, so an abort ends the worker. */
  async ask(question: Question, signal?: AbortSignal | null): Promise<Answer> {
    const timers = [setTimeout(() => this.end(new Crash(STOPPED)), HUNG_MS)];
    const abandon = () => timers.push(setTimeout(() => this.end(signal?.reason), ABANDONED_MS));
    signal?.addEventListener("abort", abandon);
    const stopsBefore = stops.peek();
    const unsubscribe = stops.subscribe((count) => {
      if (count > stopsBefore)
        timers.push(setTimeout(() => this.end(new Crash(BROKEN_OFF)), STOPPING_MS));
    });
    try {
      return await new Promise((resolve, reject) => {
        if (this.isEnded) throw new Crash(STOPPED);
        this.awaited = { resolve, reject };
        this.post({ question });
      });
    } finally {
      this.awaited = undefined;
      unsubscribe();
      timers.forEach(clearTimeout);
      signal?.removeEventListener("abort", abandon);
    }
  }

  private post(message: ToWorker): void {
    this.worker?.postMessage(message);
  }

  private end(error: Error): void {
    this.isEnded = true;
    this.worker?.terminate();
    this.awaited?.reject(error);
  }
}
