/** As much of Pyodide, and of the Emscripten module within it, as the site uses. */

export interface FileSystem {
  mkdirTree(path: string): void;
  create(path: string): { usedBytes: number; contents: Uint8Array };
}

interface Library {
  name: string;
  exports: unknown;
  global: boolean;
}

export interface Emscripten {
  FS: FileSystem;
  HEAP8: Int8Array;
  LDSO: { loadedLibsByName: Record<string, Library>; loadedLibsByHandle: Record<string, Library> };
  wasmTable: WebAssembly.Table;
  freeTableIndexes: number[];
  preRun: ((module: Emscripten) => void)[];
  _malloc(bytes: number): number;
  _free(address: number): void;
  _sbrk(bytes: 0): number;
  growMemory(bytes: number): void;
  newDSO(path: string, handle: undefined, exports: unknown): Library;
  loadWebAssemblyModule(
    code: WebAssembly.Module,
    flags: object,
    path: string,
    scope: object,
  ): unknown;
}

/** A Python object, which lives until it is destroyed. */
interface Held<Value> {
  toJs(): Value;
  destroy(): void;
}

export type Answering = (message: string, parts: Uint8Array[]) => Held<Uint8Array<ArrayBuffer>[]>;

export interface Pyodide {
  _module: Emscripten;
  runPython(code: string): unknown;
  pyimport(name: "mcts.worker.entry"): { start(settings: string): Answering };
  makeMemorySnapshot(): Uint8Array;
}

/** Pyodide's two scripts, and where the first is to look for its other files. */
export interface Scripts {
  loadPyodide(options: object): Promise<Pyodide>;
  createModule(settings: Emscripten): Promise<Emscripten>;
  indexURL: string;
}
