/**
 * Starting Python: afresh under Node.js when the site is built, and from a snapshot in a browser.
 *
 * Pyodide's snapshots know nothing of side modules, such as NumPy's. So those are linked before
 * Python starts, in a fixed order, which puts their data and functions in the same places each time.
 */

import type { Contents, Linking } from "../manifest";
import { listFiles, type ReadPack } from "./files";
import type { Answering, Emscripten, Pyodide, Scripts } from "./pyodide";

export interface Ingredients {
  scripts: Scripts;
  contents: Contents;
  libraries: WebAssembly.Module[];
  readPack: ReadPack;
}

/** This browser lays Pyodide's functions out otherwise than the snapshot expects. */
export class Misfit extends Error {}

export function startPython(
  { scripts, contents, libraries, readPack }: Ingredients,
  { snapshot, isForSnapshot = false }: { snapshot?: Uint8Array; isForSnapshot?: boolean },
): Promise<Pyodide> {
  function prepare(module: Emscripten): void {
    listFiles(module.FS, contents, readPack);
    if (snapshot) module.growMemory(snapshot.length);
    libraries.forEach((code, place) => {
      const path = contents.libraries[place] as string;
      const exports = module.loadWebAssemblyModule(code, { nodelete: true }, path, {});
      module.newDSO(path, undefined, exports).global = false;
    });
  }

  async function createPyodideModule(settings: Emscripten): Promise<Emscripten> {
    settings.preRun.push(prepare);
    const module = await scripts.createModule(settings);
    if (snapshot) restoreLinking(module, contents.linking as Linking);
    return module;
  }

  return scripts.loadPyodide({
    indexURL: scripts.indexURL,
    lockFileContents: contents.lock,
    env: { ...contents.environment },
    createPyodideModule,
    _loadSnapshot: snapshot,
    _makeSnapshot: isForSnapshot,
  });
}

function restoreLinking({ LDSO, wasmTable }: Emscripten, linking: Linking): void {
  if (wasmTable.length !== linking.tableLength) throw new Misfit();
  for (const [handle, path] of Object.entries(linking.handles)) {
    const library = LDSO.loadedLibsByName[path];
    if (library) LDSO.loadedLibsByHandle[handle] = library;
  }
}

export async function takeSnapshot(
  ingredients: Ingredients,
): Promise<{ snapshot: Uint8Array; linking: Linking }> {
  const python = await startPython(ingredients, { isForSnapshot: true });
  const { LDSO, wasmTable, freeTableIndexes } = python._module;
  const tableLength = wasmTable.length;
  python.runPython("from mcts.worker.entry import rehearse; rehearse()");
  if (wasmTable.length - freeTableIndexes.length !== tableLength) {
    const linked = Object.keys(LDSO.loadedLibsByName).join(", ");
    throw new Error(
      `A snapshot cannot hold a callback, or a library linked late. Linked: ${linked}`,
    );
  }
  const open = Object.entries(LDSO.loadedLibsByHandle);
  const handles = Object.fromEntries(open.map(([handle, { name }]) => [handle, name]));
  return { snapshot: python.makeMemorySnapshot(), linking: { tableLength, handles } };
}

export function startApp(python: Pyodide, contents: Contents): Answering {
  return python.pyimport("mcts.worker.entry").start(JSON.stringify(contents.settings));
}
