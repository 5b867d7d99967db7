/** Python's files. All are listed from the start, and each is fetched when it is first read. */

import { decompress } from "fzstd";
import type { Contents } from "../manifest";
import type { FileSystem } from "./pyodide";

/** Python is waiting in the middle of a read, so this cannot be asynchronous. */
export type ReadPack = (name: string) => Uint8Array;

export function listFiles(system: FileSystem, contents: Contents, readPack: ReadPack): void {
  const folders = new Set<string>();

  function create(path: string) {
    const folder = path.slice(0, path.lastIndexOf("/"));
    if (!folders.has(folder)) system.mkdirTree(folder);
    folders.add(folder);
    return system.create(path);
  }

  for (const [name, sizes] of Object.entries(contents.packs)) {
    let pack: Uint8Array | undefined;
    let offset = 0;
    for (const [path, size] of Object.entries(sizes)) {
      const start = offset;
      offset += size;
      let content: Uint8Array | undefined;
      const file = create(`/${path}`);
      file.usedBytes = size;
      Object.defineProperty(file, "contents", {
        get() {
          pack ??= decompress(readPack(name));
          content ??= pack.subarray(start, start + size);
          return content;
        },
        set(written) {
          content = written;
        },
      });
    }
  }
  // These are linked already. Left empty, they are found, but not copied into Python's memory.
  for (const path of contents.libraries) create(path);
}
