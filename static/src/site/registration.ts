/** The page's end of the service worker, which keeps the site for use without a network. */

import { manifest } from "./status";

/** Called once the engine has started, so that the rest of the site does not hold that up. */
export async function keepForOffline(): Promise<void> {
  // Someone who only reads a post with a frame in it has not asked for the whole site.
  if (window !== top) return;
  try {
    await navigator.serviceWorker.register("service-worker.js");
    const { active } = await navigator.serviceWorker.ready;
    active?.postMessage(manifest?.build);
  } catch {
    // Plain HTTP, some hosts and some private windows allow none. The site then needs the network.
  }
}
