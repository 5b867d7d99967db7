/** The worker's entry point. Byte arrays reach Python, and leave it, beside a message in JSON. */

import type { Answer, FromWorker, Question, ToWorker } from "../messages";
import { holdFinalizers, runFinalizers } from "./finalizers";
import { load } from "./loading";
import type { Answering } from "./pyodide";

let answering: Answering;

function post(message: FromWorker, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}

async function answer({ body, changes, ...rest }: Question): Promise<void> {
  const parts: Uint8Array[] = [
    body instanceof Blob
      ? new Uint8Array(await body.arrayBuffer())
      : new TextEncoder().encode(body),
  ];
  const lent = Object.entries(changes).map(([id, rows]) => [
    id,
    rows.map(({ data, ...row }) => ({ ...row, size: data.length, part: parts.push(data) - 1 })),
  ]);
  runFinalizers();
  const held = answering(JSON.stringify({ ...rest, changes: Object.fromEntries(lent) }), parts);
  const given = held.toJs();
  held.destroy();
  const outcome: Answer = JSON.parse(new TextDecoder().decode(given.pop()), (_, value) =>
    value?.part === undefined
      ? value
      : { revision: value.revision, command: value.command, data: given[value.part] },
  );
  const buffers = given.map(({ buffer }) => buffer);
  post({ answer: { ...outcome, body: given.at(-1) as Uint8Array<ArrayBuffer> } }, buffers);
}

holdFinalizers();
addEventListener("message", async ({ data }: MessageEvent<ToWorker>) => {
  try {
    if ("question" in data) await answer(data.question);
    else answering = await load(data.manifest, data.page, post);
  } catch (error) {
    console.error(error);
    post({ crash: String(error) });
  }
});
