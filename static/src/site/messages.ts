/** What passes between the page and the worker. mcts/worker/ has the same shapes. */

import type { Manifest } from "./manifest";

export interface Head {
  id: string;
  view_id: string;
  revision: number;
  cursor: string | null;
}

/** The change that made `revision`. `command` is JSON. */
export interface Change {
  revision: number;
  command: string;
  data: Uint8Array;
}

/** It holds only if the workspace is still at revision `before`. Without a head it is deleted. */
export interface Write {
  id: string;
  before: number;
  head: Head | null;
  changes: Change[];
}

/** A workspace's changes from revision `first` on. */
export interface Wanted {
  id: string;
  first: number;
}

export interface Question {
  method: string;
  url: string;
  headers: [string, string][];
  body: Blob | string;
  /** Of the workspaces that `url` names. */
  heads: Head[];
  /** By workspace, those that earlier answers to this question wanted. */
  changes: Record<string, Change[]>;
  /** Workspaces whose last write was not stored, since another tab's came first. */
  overtaken: string[];
}

export interface Reply {
  status: number;
  headers: [string, string][];
  body: Uint8Array<ArrayBuffer>;
  writes: Write[];
}

export type Answer = Reply | { wanted: Wanted };

/** `bytes` of `total` have arrived. A failure gives the browser's own `reason`. */
export interface Loading {
  stage: "downloading" | "starting" | "ready" | "failed";
  bytes: number;
  total: number;
  reason?: string;
}

export type ToWorker = { manifest: Manifest; page: string } | { question: Question };
/** After a `crash`, the worker is of no more use. */
export type FromWorker =
  { loading: Loading } | { answer: Answer } | { crash: string; isDownload?: boolean };
