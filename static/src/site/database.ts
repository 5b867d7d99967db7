/**
 * Workspaces in IndexedDB, laid out as in a server's database: a head for each, and its changes.
 * docs/reference/storage.md describes the format.
 */

import type { Change, Head, Wanted, Write } from "./messages";

const NAME = "mcts-lab";
/** A new format raises this, and converts older ones in `upgrade`. */
const VERSION = 1;
const STORES = ["heads", "changes"];
export const UNBORN = -1;

let connection: Promise<IDBDatabase> | null = null;

function result<Value>(request: IDBRequest<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

function upgrade(database: IDBDatabase): void {
  database.createObjectStore("heads", { keyPath: "id" }).createIndex("view_id", "view_id");
  database.createObjectStore("changes", { keyPath: ["id", "revision"] });
}

async function connect(): Promise<IDBDatabase> {
  const request = indexedDB.open(NAME, VERSION);
  request.onupgradeneeded = () => upgrade(request.result);
  const database = await result(request);
  // A newer build in another tab must be able to upgrade, and a user to clear the site's data.
  database.onclose = database.onversionchange = () => {
    database.close();
    connection = null;
  };
  return database;
}

async function transaction(mode: IDBTransactionMode): Promise<IDBTransaction> {
  connection ??= connect();
  return (await connection).transaction(STORES, mode);
}

function changesOf(id: string, first: number): IDBKeyRange {
  return IDBKeyRange.bound([id, first], [id, Number.POSITIVE_INFINITY]);
}

/** A key is an id or a view id. */
export async function readHead(key: string): Promise<Head | undefined> {
  const heads = (await transaction("readonly")).objectStore("heads");
  const [byId, byViewId] = await Promise.all([
    result(heads.get(key)),
    result(heads.index("view_id").get(key)),
  ]);
  return byId ?? byViewId;
}

export async function readChanges({ id, first }: Wanted): Promise<Change[]> {
  const changes = (await transaction("readonly")).objectStore("changes");
  return result(changes.getAll(changesOf(id, first)));
}

/** Stores all of them or none. False if another tab has changed one of their workspaces. */
export async function write(writes: Write[]): Promise<boolean> {
  const writing = await transaction("readwrite");
  const [heads, changes] = [writing.objectStore("heads"), writing.objectStore("changes")];
  const failure = new Promise<Error | null>((resolve) => {
    writing.oncomplete = () => resolve(null);
    writing.onabort = () => resolve(writing.error ?? new Error("The write was abandoned."));
  });
  try {
    for (const { id, before, head, changes: added } of writes) {
      const stored: Head | undefined = await result(heads.get(id));
      if ((stored?.revision ?? UNBORN) !== before) {
        writing.abort();
        return false;
      }
      for (const change of added) changes.add({ id, ...change });
      if (head) {
        heads.put(head);
      } else {
        heads.delete(id);
        changes.delete(changesOf(id, 0));
      }
    }
  } catch (error) {
    if (!writing.error) writing.abort();
    throw error;
  }
  const error = await failure;
  if (error) throw error;
  return true;
}
