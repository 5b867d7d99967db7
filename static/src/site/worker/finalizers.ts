/**
 * Pyodide frees a Python object when its proxy is collected. WebKit may call that finalizer in the
 * middle of a synchronous download, while Python is reading a file, and the engine then crashes.
 * So finalizers wait here until Python is idle.
 */

const waiting: (() => void)[] = [];

/** Before Pyodide is imported. */
export function holdFinalizers(): void {
  globalThis.FinalizationRegistry = new Proxy(FinalizationRegistry, {
    construct: (Registry, [finalize]) => new Registry((held) => waiting.push(() => finalize(held))),
  });
}

export function runFinalizers(): void {
  for (const finalize of waiting.splice(0)) finalize();
}
