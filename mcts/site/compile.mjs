// node compile.mjs PYODIDE_FOLDER SOURCES.zip BYTECODE.zip OPTIMIZE
// Bytecode belongs to one version of Python, so Pyodide's own compiles it.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const [folder, sources, bytecode, optimize] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(folder, "pyodide.mjs")));
// Tracebacks keep their line numbers, and lose only the marks under a line.
const python = await loadPyodide({ indexURL: folder, env: { PYTHONNODEBUGRANGES: "1" } });
python.FS.writeFile("/sources.zip", readFileSync(sources));
python.runPython(`
import marshal
from importlib.util import MAGIC_NUMBER
from zipfile import ZipFile

HEADER = MAGIC_NUMBER + bytes(12)  # no date or size, as there will be no source to compare

with ZipFile("/sources.zip") as sources, ZipFile("/bytecode.zip", "w") as bytecode:
    for path in sources.namelist():
        code = compile(sources.read(path), f"/{path}", "exec", optimize=${Number(optimize)})
        bytecode.writestr(f"{path}c", HEADER + marshal.dumps(code))
`);
writeFileSync(bytecode, python.FS.readFile("/bytecode.zip"));
