/** Downloading what Python needs, and saying how far that has come. */

import { decompress } from "fzstd";
import type { Contents, Download, Manifest } from "../manifest";
import type { FromWorker } from "../messages";
import type { Answering } from "./pyodide";
import { Misfit, restorePython, startApp, startPython } from "./python";
import { unifyFunctions } from "./webkit";

const REPORT_MS = 50;
const OK = 200;
/** The standard library is among the other files, but Pyodide insists on a zip file of it. */
const EMPTY_ZIP = new Uint8Array([0x50, 0x4b, 5, 6, ...new Array(18).fill(0)]);

function joined(parts: Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

export async function load(
  manifest: Manifest,
  page: string,
  report: (message: FromWorker) => void,
): Promise<Answering> {
  const { libraries, snapshot: parts, ...single } = manifest.first;
  const files = [...libraries, ...parts, ...Object.values(single)];
  const total = files.reduce((sum, { bytes }) => sum + bytes, 0);
  let [bytes, reportedAt] = [0, 0];
  const fromSite = fetch.bind(globalThis);

  function count(more: number): void {
    bytes += more;
    if (bytes < total && performance.now() < reportedAt + REPORT_MS) return;
    reportedAt = performance.now();
    report({ loading: { stage: bytes < total ? "downloading" : "starting", bytes, total } });
  }

  async function unpacked({ url }: Download): Promise<Uint8Array<ArrayBuffer>> {
    const { ok, status, body } = await fromSite(new URL(url, page));
    if (!ok || !body) throw new Error(`${url}: ${status}`);
    const counting = new TransformStream({
      transform(chunk, next) {
        count(chunk.length);
        next.enqueue(chunk);
      },
    });
    const packed = await new Response(body.pipeThrough(counting)).arrayBuffer();
    return decompress(new Uint8Array(packed)) as Uint8Array<ArrayBuffer>;
  }

  async function imported(script: Download) {
    const url = URL.createObjectURL(
      new Blob([await unpacked(script)], { type: "text/javascript" }),
    );
    return import(url).finally(() => URL.revokeObjectURL(url));
  }

  function readPack(name: string): Uint8Array {
    try {
      const request = new XMLHttpRequest();
      request.open("GET", new URL(name, page), false);
      request.responseType = "arraybuffer";
      request.send();
      if (request.status !== OK) throw new Error(`${name}: ${request.status}`);
      return new Uint8Array(request.response);
    } catch (error) {
      report({ crash: String(error), isDownload: true }); // Python cannot recover from the throw
      throw error;
    }
  }

  count(0);
  const [snapshot, interpreter, { loadPyodide }, runtime, listing, compiled] = await Promise.all([
    Promise.all(parts.map(unpacked)).then(joined),
    unpacked(single.interpreter),
    imported(single.loader),
    imported(single.runtime),
    unpacked(single.contents),
    Promise.all(libraries.map(async (file) => WebAssembly.compile(await unpacked(file)))),
  ]);
  // Pyodide can only fetch its two binary files, under fixed names and not compressed.
  globalThis.fetch = async (url) =>
    String(url).endsWith(".wasm")
      ? new Response(interpreter, { headers: { "Content-Type": "application/wasm" } })
      : new Response(EMPTY_ZIP);
  unifyFunctions();
  const contents: Contents = JSON.parse(new TextDecoder().decode(listing));
  const scripts = { loadPyodide, createModule: runtime.default, indexURL: new URL(".", page).href };
  const ingredients = { scripts, contents, libraries: compiled, readPack };
  const python = await restorePython(ingredients, snapshot).catch((error) => {
    if (error instanceof Misfit) return startPython(ingredients);
    throw error;
  });
  globalThis.fetch = fromSite;
  const answering = startApp(python, contents);
  report({ loading: { stage: "ready", bytes, total } });
  return answering;
}
