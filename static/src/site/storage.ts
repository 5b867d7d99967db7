/** Keeping workspaces: in the browser's database, or in this tab's memory if that refuses. */

import { readChanges, readHead, write } from "./database";
import type { Change, Head, Wanted, Write } from "./messages";
import { unkept } from "./status";

/** A workspace that has left the database behind. That still has its changes up to `stored`. */
interface InMemory {
  head: Head | null;
  stored: number;
  changes: Change[];
}

const inMemory = new Map<string, InMemory>();

function orElse<Value>(reading: Promise<Value>, fallback: Value): Promise<Value> {
  return reading.catch(() => {
    unkept.value = true;
    return fallback;
  });
}

/** A key is an id or a view id. */
export async function headOf(key: string): Promise<Head | null> {
  for (const { head } of inMemory.values()) {
    if (head && (head.id === key || head.view_id === key)) return head;
  }
  const stored = await orElse(readHead(key), undefined);
  return stored && !inMemory.has(stored.id) ? stored : null;
}

export async function changesOf(wanted: Wanted): Promise<Change[]> {
  const own = inMemory.get(wanted.id);
  if (!own) return orElse(readChanges(wanted), []);
  const count = Math.max(0, own.stored + 1 - wanted.first);
  const earlier = count ? (await orElse(readChanges(wanted), [])).slice(0, count) : [];
  if (earlier.length < count) return []; // another tab has deleted it
  return [...earlier, ...own.changes.filter(({ revision }) => revision >= wanted.first)];
}

/** False, and nothing is kept, if another tab has changed one of their workspaces first. */
export async function keep(writes: Write[]): Promise<boolean> {
  const storable = writes.filter(({ id }) => !inMemory.has(id));
  try {
    if (storable.length && !(await write(storable))) return false;
  } catch {
    unkept.value = true;
    for (const { id, before } of storable) {
      if (!inMemory.has(id)) inMemory.set(id, { head: null, stored: before, changes: [] });
    }
  }
  for (const { id, head, changes } of writes) {
    const own = inMemory.get(id);
    if (!own) continue;
    own.head = head;
    for (const change of changes) own.changes.push(change);
    if (!head) own.changes = [];
  }
  return true;
}
