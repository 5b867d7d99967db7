/**
 * Starting Python: afresh under Node.js when the site is built, and from a snapshot in a browser.
 *
 * Pyodide's snapshots know nothing of side modules, such as NumPy's. So those are linked before
 * Python starts, in a fixed order, which puts their data and functions in the same places each time.
 */

import type { Contents, Layout } from "../manifest";
import { listFiles, type ReadPack } from "./files";
import type { Answering, Emscripten, Pyodide, Scripts } from "./pyodide";
import { clearFreeMemory, toggle } from "./snapshot";

export interface Ingredients {
  scripts: Scripts;
  contents: Contents;
  libraries: WebAssembly.Module[];
  readPack: ReadPack;
}

/** This browser lays Pyodide out otherwise than the snapshot expects. */
export class Misfit extends Error {}

/** `onLinked` is called before any of Python's or the side modules' code has run. */
export function startPython(
  { scripts, contents, libraries, readPack }: Ingredients,
  options: object = {},
  onLinked: (module: Emscripten) => void = () => {},
): Promise<Pyodide> {
  function link(module: Emscripten): void {
    listFiles(module.FS, contents, readPack);
    libraries.forEach((code, place) => {
      const path = contents.libraries[place] as string;
      const exports = module.loadWebAssemblyModule(code, { nodelete: true }, path, {});
      module.newDSO(path, undefined, exports).global = false;
    });
    onLinked(module);
  }

  return scripts.loadPyodide({
    indexURL: scripts.indexURL,
    lockFileContents: contents.lock,
    env: { ...contents.environment },
    createPyodideModule(settings: Emscripten) {
      settings.preRun.push(link);
      return scripts.createModule(settings);
    },
    ...options,
  });
}

function memoryInUse(module: Emscripten): Int32Array {
  return new Int32Array(module.HEAP8.buffer, 0, module._sbrk(0) / Int32Array.BYTES_PER_ELEMENT);
}

export async function takeSnapshot(
  ingredients: Ingredients,
): Promise<{ snapshot: Uint8Array; layout: Layout }> {
  let [start, tableLength] = [new Int32Array(), 0];
  const python = await startPython(ingredients, { _makeSnapshot: true }, (module) => {
    [start, tableLength] = [memoryInUse(module).slice(), module.wasmTable.length];
  });
  python.runPython("from mcts.worker.entry import rehearse; rehearse()");
  const { LDSO, wasmTable, freeTableIndexes } = python._module;
  if (wasmTable.length - freeTableIndexes.length !== tableLength) {
    const linked = Object.keys(LDSO.loadedLibsByName).join(", ");
    throw new Error(`A snapshot cannot hold a callback or a library linked late. It has ${linked}`);
  }
  const open = Object.entries(LDSO.loadedLibsByHandle);
  const handles = Object.fromEntries(open.map(([handle, { name }]) => [handle, name]));
  clearFreeMemory(python._module);
  const snapshot = python.makeMemorySnapshot();
  return { snapshot, layout: { tableLength, handles, checksum: toggle(snapshot, start) } };
}

/** This uses the snapshot up. */
export function restorePython(ingredients: Ingredients, snapshot: Uint8Array): Promise<Pyodide> {
  const { tableLength, handles, checksum } = ingredients.contents.layout as Layout;
  return startPython(ingredients, { _loadSnapshot: snapshot }, (module) => {
    const isAlike = toggle(snapshot, memoryInUse(module)) === checksum;
    if (!isAlike || module.wasmTable.length !== tableLength) throw new Misfit();
    module.growMemory(snapshot.length);
    for (const [handle, path] of Object.entries(handles)) {
      const library = module.LDSO.loadedLibsByName[path];
      if (library) module.LDSO.loadedLibsByHandle[handle] = library;
    }
  });
}

export function startApp(python: Pyodide, contents: Contents): Answering {
  return python.pyimport("mcts.worker.entry").start(JSON.stringify(contents.settings));
}
