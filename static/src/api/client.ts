/** Requests to /api/v1. Addresses are relative, so the page works under any path prefix. */

import { earlyTransport, standIn } from "../site/early";
import { manifest } from "../site/status";
import type { Transport } from "../site/transport";
import { noteKeys } from "./keys";
import type { components } from "./schema";

type Problem = components["schemas"]["Problem"];

const transport: Transport = manifest ? earlyTransport(manifest) : (url, init) => fetch(url, init);
// With no server to call, this is how a script in the page or a test reaches the API.
if (manifest) Object.assign(globalThis, { siteFetch: transport });
noteKeys(standIn);

export class ApiError extends Error {
  constructor(
    readonly code: string,
    message: string,
    readonly field?: string,
    /** What the message says of the field, without that field's name. */
    readonly reason?: string,
  ) {
    super(message);
  }
}

export const UNREACHABLE = "unreachable";

export type Query = Record<string, string | number | boolean | number[] | null | undefined>;

export function address(path: string, query: Query = {}): string {
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries(query)) {
    for (const item of Array.isArray(value) ? value : [value]) {
      if (item !== undefined && item !== null) search.append(name, String(item));
    }
  }
  return `api/v1/${path}${search.size ? `?${search}` : ""}`;
}

export async function fetchText(url: string, init?: RequestInit): Promise<string> {
  let response: Response;
  let text: string;
  try {
    response = await transport(url, init);
    text = await response.text();
  } catch {
    throw new ApiError(UNREACHABLE, "");
  }
  if (response.ok) return text;
  if (!response.headers.get("Content-Type")?.includes("json")) {
    // A proxy answers in HTML, with 502 to 504 when the server behind it is down.
    const lost = response.status >= 502 && response.status <= 504;
    throw new ApiError(lost ? UNREACHABLE : "http", `${response.status} ${response.statusText}`);
  }
  const { error } = parseReply<{ error: Problem }>(text);
  if (error.key) noteKeys({ messages: { [error.message]: error } });
  throw new ApiError(error.code, error.message, error.field, error.reason);
}

/** The page calls a move by its `short_label` if it has one, and keeps the rest as `full_label`. */
export function parseReply<Reply>(text: string): Reply {
  const shorten = (_: string, value: { label?: string; short_label?: string } | null) =>
    value?.short_label ? { ...value, label: value.short_label, full_label: value.label } : value;
  const reply = JSON.parse(text, text.includes('"short_label"') ? shorten : undefined);
  noteKeys(reply);
  return reply;
}

export async function get<Reply>(path: string, query?: Query): Promise<Reply> {
  return parseReply(await fetchText(address(path, query)));
}

interface Sending extends Pick<RequestInit, "method" | "signal" | "keepalive"> {
  revision?: number;
  query?: Query;
}

/** With a `revision`, the server refuses the change if anyone else got there first. */
export async function send<Reply>(
  path: string,
  body?: object,
  { method = "POST", revision, query, ...init }: Sending = {},
): Promise<Reply> {
  const headers = new Headers();
  if (revision !== undefined) headers.set("If-Match", `"${revision}"`);
  const isFile = body instanceof Blob;
  headers.set("Content-Type", isFile ? "application/octet-stream" : "application/json");
  const text = await fetchText(address(path, query), {
    method,
    headers,
    ...init,
    body: isFile ? body : JSON.stringify(body ?? {}),
  });
  return parseReply(text || "null");
}
