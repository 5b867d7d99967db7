// node in_pyodide.mjs FOLDER CHECKOUT MODULE: run a module of the checkout as a script, in the
// browser's Python. FOLDER has Pyodide, the wheels unpacked in packages/, and kernels.so.

import { join } from "node:path";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";

const [folder, checkout, module] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(folder, "pyodide.mjs")));
const pyodide = await loadPyodide({
  indexURL: folder,
  env: { MCTS_LAB_KERNELS: "/given/kernels.so", PYTHONDONTWRITEBYTECODE: "1" },
});
pyodide.mountNodeFS("/given", folder);
pyodide.mountNodeFS("/checkout", checkout);
pyodide.FS.writeFile("/input", await text(process.stdin));
try {
  pyodide.runPython(`
import runpy, sys
sys.path[:0], sys.stdin = ["/checkout", "/given/packages"], open("/input")
runpy.run_module("${module}", run_name="__main__")
assert sys.modules["games.compiling.way"].way.__name__.endswith("webassembly")
`);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
