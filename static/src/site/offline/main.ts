/**
 * The service worker. It keeps a build, so that the site works without a network.
 *
 * The page is asked of the host first, so a new build shows at the next reload. Every other file is
 * named for its content, so several builds' files can share one cache, and a tab that is still on an
 * old build finds its own there after the host has dropped them.
 */

import type { Scope } from "./scope";

/** mcts/site/page.py writes this above the script. */
declare const BUILD: { name: string; page: string; files: string[]; spare: string[] };

const worker = globalThis as unknown as Scope;
const FOLDER = worker.registration.scope;
/** All sites on a host share its caches, so each is named for its folder. */
const CACHE = `mcts-lab ${FOLDER}`;
const FILES = BUILD.files.map((file) => FOLDER + file);
/** Few visitors need these, so each is kept only once it has been asked for. */
const SPARE = BUILD.spare.map((file) => FOLDER + file);
/** A network that takes longer than this over the page is taken to be down. */
const PATIENCE_MS = 4000;
const SERVER_ERROR = 500;

/** A host may answer with something else, such as a page that asks for a password. */
async function isAsNamed(url: string, response: Response): Promise<boolean> {
  const digest = await crypto.subtle.digest("SHA-256", await response.clone().arrayBuffer());
  const hex = Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0"));
  return hex.join("").startsWith(url.split(".").at(-2) ?? "");
}

async function keep(cache: Cache, url: string): Promise<void> {
  if (await cache.match(url, { ignoreVary: true })) return;
  // The page has just fetched most of the files, so the browser has them already.
  for (const mode of ["force-cache", "reload"] as const) {
    const response = await fetch(url, { cache: mode });
    if (response.ok && (await isAsNamed(url, response))) return cache.put(url, response);
  }
  throw new Error(`${url} is not the file that was built.`);
}

async function keepAll(): Promise<void> {
  const cache = await caches.open(CACHE);
  for (const url of FILES) await keep(cache, url);
}

function isPage(url: string): boolean {
  const { origin, pathname } = new URL(url);
  return [FOLDER, `${FOLDER}index.html`].includes(origin + pathname);
}

/** Only when the one open tab is on this build can nothing need another build's files. */
async function dropOtherBuilds(): Promise<void> {
  const tabs = await worker.clients.matchAll({ includeUncontrolled: true, type: "window" });
  const { installing, waiting } = worker.registration;
  if (installing || waiting || tabs.filter(({ url }) => isPage(url)).length > 1) return;
  const cache = await caches.open(CACHE);
  for (const request of await cache.keys()) {
    if (![...FILES, ...SPARE].includes(request.url)) await cache.delete(request);
  }
}

async function page(request: Request): Promise<Response> {
  const latest = await Promise.race([
    fetch(request, { cache: "no-cache" }).catch(() => null),
    new Promise<null>((resolve) => setTimeout(resolve, PATIENCE_MS, null)),
  ]);
  if (latest && latest.status < SERVER_ERROR) return latest;
  return new Response(BUILD.page, { headers: { "Content-Type": "text/html; charset=utf-8" } });
}

async function file(request: Request): Promise<Response> {
  if (SPARE.includes(request.url)) {
    await caches
      .open(CACHE)
      .then((cache) => keep(cache, request.url))
      .catch(() => {}); // without room to keep it, it is still fetched
  }
  const kept = caches.match(request, { cacheName: CACHE, ignoreVary: true });
  return (await kept.catch(() => null)) ?? fetch(request);
}

// An earlier build's worker stays in charge until all of this one is kept.
worker.addEventListener("install", (event) => {
  event.waitUntil(keepAll().then(() => worker.skipWaiting()));
});
worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));
// Each tab says which build it is on. Something else on the host may have emptied the cache.
worker.addEventListener("message", (event) => {
  if (event.data === BUILD.name) event.waitUntil(keepAll().then(dropOtherBuilds));
});
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET") return;
  if (request.mode === "navigate" && isPage(request.url)) event.respondWith(page(request));
  else if (request.url.startsWith(`${FOLDER}assets/`)) event.respondWith(file(request));
});
