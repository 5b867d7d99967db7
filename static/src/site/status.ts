/** All that the rest of the page needs to know about the static site. */

import { signal } from "@preact/signals";
import type { Manifest } from "./manifest";
import type { Loading } from "./messages";

export const manifest: Manifest | null = JSON.parse(
  document.getElementById("site")?.textContent ?? "null",
);

/**
 * True if there is no server, and so no following, Ask, KataGo, Gymnasium, OpenSpiel or API docs.
 * Every other route answers as a server's does.
 */
export const onSite = manifest !== null;

/** How far the engine has loaded. With a server it is always ready. */
export const loading = signal<Loading>({
  stage: onSite ? "downloading" : "ready",
  bytes: 0,
  total: 0,
});

/** Counts the presses of Stop. A request that then still goes on is ended with its worker. */
export const stops = signal(0);

/** Set once the browser has refused to keep something, which then lasts only as long as the tab. */
export const unkept = signal(false);
