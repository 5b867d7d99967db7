/** What `mcts-lab site` tells the page about the files that it wrote. */

/** `url` is relative to the page, and `bytes` is what travels. */
export interface Download {
  url: string;
  bytes: number;
}

/** What the worker needs before its first reply. All but the two scripts are gzipped. */
export interface FirstFiles {
  loader: Download;
  runtime: Download;
  interpreter: Download;
  contents: Download;
  snapshot: Download;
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
  /** Zip files, each fetched when Python first opens a file in it. */
  later: Download[];
}

/** What Python's file system holds, and how its snapshot was made. */
export interface Contents {
  /** By the name of a zip file in `Manifest.later`: the size of each file in it, by its path. */
  packs: Record<string, Record<string, number>>;
  /** The paths of the side modules that are linked before Python starts. */
  libraries: string[];
  environment: Record<string, string>;
  /** For `start` in mcts/worker/entry.py. */
  settings: object;
  lock: object;
  linking?: Linking;
}

/** The dynamic linker keeps this outside Python's memory, so a snapshot lacks it. */
export interface Linking {
  tableLength: number;
  /** Each open library's path, by the address of its handle. */
  handles: Record<string, string>;
}
