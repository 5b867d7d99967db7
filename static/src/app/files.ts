/** Files that are dropped on the page or picked: one to open in the lab, or homework to mark. */

import { ApiError, send } from "../api/client";
import type { Homework } from "../api/types";
import { openCode } from "../code/versions";
import { amend, desk, goTo } from "../exercises/desk";
import { addToPile, type Dropped } from "../exercises/pile";
import { type HandIn, resumeFrom } from "../exercises/progress";
import { text } from "../locales";
import { openFile } from "../settings/carrying";
import { onSite } from "../site/status";
import { notice } from "../state/status";
import { perform } from "../state/tasks";

const SNIFFED_BYTES = 4096;

async function isForMarking({ file }: Dropped): Promise<boolean> {
  const start = await file.slice(0, SNIFFED_BYTES).text();
  return start.startsWith("PK\x03\x04") || start.replaceAll("\0", "").includes('"mcts-lab-h');
}

/** The server checks the hand-in, by marking it. */
async function resume(file: File): Promise<void> {
  await send("homework/marks", file);
  const handIn: HandIn | null = await new Response(file).json().catch(() => null);
  if (handIn?.format !== "mcts-lab-hand-in") throw new ApiError("wrong_format", text().noHandIn);
  resumeFrom(handIn);
  goTo({ name: "homework", homework: handIn.homework });
  notice.value = { text: (t) => t.resumedFrom(handIn.student) };
}

async function mark(dropped: Dropped[]): Promise<void> {
  const homework = (await addToPile(dropped)).homework as Homework;
  if (desk.value?.name === "assign") amend(homework);
  else goTo({ name: "assign", homework });
}

async function open(dropped: Dropped[]): Promise<void> {
  const [first] = dropped;
  if (!first) return;
  const isHomework = desk.value || (await Promise.all(dropped.map(isForMarking))).includes(true);
  if (!isHomework && onSite && /\.py$/i.test(first.path)) await openCode(first.file);
  else if (!isHomework) openFile(first.file);
  else if (desk.value?.name === "homework") await resume(first.file);
  else await mark(dropped);
}

export function openAny(files: File[]): void {
  void perform(() => open(files.map((file) => ({ path: file.name, file }))));
}

async function filesIn(entry: FileSystemEntry): Promise<Dropped[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((done, fail) =>
      (entry as FileSystemFileEntry).file(done, fail),
    );
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const [reader, found] = [(entry as FileSystemDirectoryEntry).createReader(), [] as Dropped[]];
  // A folder gives its entries in portions, and at last an empty one.
  while (true) {
    const some = await new Promise<FileSystemEntry[]>((done, fail) =>
      reader.readEntries(done, fail),
    );
    if (!some.length) return found;
    for (const each of some) found.push(...(await filesIn(each)));
  }
}

export function openDropped({ items, files }: DataTransfer): void {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) openAny([...files]);
  else void perform(async () => open((await Promise.all(entries.map(filesIn))).flat()));
}
