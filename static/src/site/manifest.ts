/** What `mcts-lab site` tells the page about the files that it wrote. */

/** `url` is relative to the page, and `bytes` is its size as compressed with Zstandard. */
export interface Download {
  url: string;
  bytes: number;
}

/** What the worker needs before its first reply. */
export interface FirstFiles {
  loader: Download;
  runtime: Download;
  interpreter: Download;
  contents: Download;
  /** In parts, which follow each other. */
  snapshot: Download[];
  /** Side modules, in the order of `Contents.libraries`. */
  libraries: Download[];
}

export interface Manifest {
  /** Changes whenever any file does. */
  build: string;
  /** From a server's address of a file of the page, such as static/dist/main.css, to the site's. */
  page: Record<string, string>;
  worker: string;
  first: FirstFiles;
  /** Packs of files, each fetched when Python first reads a file in it. */
  later: Download[];
}

/** What Python's file system holds, and how its snapshot was made. */
export interface Contents {
  /** By a pack's address: the path and size of each file, in the order in which they lie there. */
  packs: Record<string, Record<string, number>>;
  /** The paths of the side modules that are linked before Python starts. */
  libraries: string[];
  environment: Record<string, string>;
  /** For `start` in mcts/worker/entry.py. */
  settings: object;
  lock: object;
  layout?: Layout;
}

/** What restoring a snapshot needs beside it. */
export interface Layout {
  /** These two describe the function table and the memory before Python starts. */
  tableLength: number;
  checksum: number;
  /** Each open library's path, by the address of its handle. */
  handles: Record<string, string>;
}
