// node snapshot.mjs FOLDER
// Takes the snapshot, and then starts the app from it as a browser will. snapshot.py fills FOLDER.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const folder = process.argv[2];
const read = (name) => readFileSync(join(folder, name));
const script = (name) => import(pathToFileURL(join(folder, name)));

const { restorePython, startApp, takeSnapshot } = await script("python.mjs");
const contents = JSON.parse(read("contents.json"));
const ingredients = {
  scripts: {
    loadPyodide: (await script("pyodide.mjs")).loadPyodide,
    createModule: (await script("pyodide.asm.mjs")).default,
    indexURL: folder,
  },
  contents,
  libraries: contents.libraries.map((_, place) => new WebAssembly.Module(read(`${place}.wasm`))),
  readPack: read,
};
try {
  const { snapshot, layout } = await takeSnapshot(ingredients);
  contents.layout = layout;
  writeFileSync(join(folder, "snapshot"), snapshot);
  writeFileSync(join(folder, "contents.json"), JSON.stringify(contents));
  startApp(await restorePython(ingredients, snapshot), contents);
} catch (error) {
  // Of a Python error, the last line names the cause.
  console.error(error.type === "LabError" ? error.message.split("LabError: ").at(-1) : error.message);
  process.exit(1);
}
