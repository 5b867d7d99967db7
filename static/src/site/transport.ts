/** The static site's `fetch`: the worker answers in place of a server. */

import { Crash, Engine } from "./engine";
import type { Manifest } from "./manifest";
import type { Answer, Question, Reply } from "./messages";
import { changesOf, headOf, keep } from "./storage";

export type Transport = (url: string, init?: RequestInit) => Promise<Response>;

const KEYS = /\b[0-9a-f]{32}\b/g;
const RUNS_CODE = "api/v1/code";
const KEPT_VERSIONS = 2;
const NO_CONTENT = 204;
/** After a failed start, so that a page that keeps asking does not keep downloading. */
const RETRY_MS = 5000;

function madeGame(answer: Answer): boolean {
  return "body" in answer && Boolean(JSON.parse(new TextDecoder().decode(answer.body)).game);
}

/** Starts loading the engine. Requests wait for that, and are answered in the order made. */
export function siteTransport(manifest: Manifest): Transport {
  let engine = new Engine(manifest);
  let [failedAt, overtaken] = [Number.NEGATIVE_INFINITY, [] as string[]];
  /** The code that has been run since the page was loaded, which a new worker must run again. */
  let typed: Question[] = [];
  let queue: Promise<unknown> = Promise.resolve();

  async function readyEngine(): Promise<Engine> {
    const isResting = performance.now() < failedAt + RETRY_MS;
    const isNew = engine.isEnded && !isResting;
    if (isNew) engine = new Engine(manifest);
    await engine.ready.catch((error) => {
      if (!isResting) failedAt = performance.now();
      throw error;
    });
    // One that fails now is left out from then on.
    for (const question of isNew ? typed.splice(0) : []) {
      await engine.ask(question);
      typed.push(question);
    }
    return engine;
  }

  /** Changes are read after the heads, so they reach at least as far as those say. */
  async function replyTo(url: string, init: RequestInit): Promise<Reply> {
    const ready = await readyEngine();
    const found = await Promise.all((url.match(KEYS) ?? []).map(headOf));
    const question: Question = {
      method: init.method ?? "GET",
      url,
      headers: [...new Headers(init.headers)],
      body: (init.body ?? "") as Question["body"],
      heads: found.filter((head) => head !== null),
      changes: {},
      overtaken,
    };
    while (true) {
      init.signal?.throwIfAborted();
      const answer = await ready.ask(question, init.signal);
      overtaken = [];
      if (url === RUNS_CODE && madeGame(answer)) {
        const others = typed.filter(({ body }) => body !== question.body);
        typed = [...others, question].slice(-KEPT_VERSIONS);
      }
      if (!("wanted" in answer)) return answer;
      question.changes[answer.wanted.id] = await changesOf(answer.wanted);
    }
  }

  async function respond(url: string, init: RequestInit): Promise<Response> {
    while (true) {
      const reply = await replyTo(url, init);
      if (await keep(reply.writes)) {
        return new Response(reply.status === NO_CONTENT ? null : reply.body, reply);
      }
      overtaken = reply.writes.map(({ id }) => id);
    }
  }

  return (url, init = {}) => {
    const file = manifest.page[url];
    if (file) return fetch(file, init);
    const response = queue
      .then(() => respond(url, init))
      .catch((error) => {
        if (!(error instanceof Crash)) throw error;
        const problem = { code: "internal", ...error.problem, arguments: {} };
        return Response.json({ error: problem }, { status: 500 });
      });
    queue = response.catch(() => {});
    return new Promise((resolve, reject) => {
      init.signal?.addEventListener("abort", () => reject(init.signal?.reason));
      response.then(resolve, reject);
    });
  };
}
