/** The files that a teacher has dropped, and their marks. */

import { signal } from "@preact/signals";
import { zipSync } from "fflate";
import { send } from "../api/client";
import type { ClassMarks } from "../api/types";
import { keptInTab } from "../state/prefs";
import { patiently } from "../state/status";

/** A file with the folders that it was dropped in. */
export interface Dropped {
  path: string;
  file: File;
}

export const classMarks = keptInTab<ClassMarks | null>("class-marks", null);
export const isMarking = signal(false);

let pile: Record<string, Uint8Array> = {};

export function clearPile(): void {
  pile = {};
  classMarks.value = null;
}

/** Mark these together with those dropped before. A file that is dropped again counts once. */
export async function addToPile(dropped: Dropped[]): Promise<ClassMarks> {
  isMarking.value = true;
  try {
    const all = { ...pile };
    for (const { path, file } of dropped) {
      const bytes = new Uint8Array(await file.arrayBuffer());
      const isOther = (known?: Uint8Array) =>
        known && (known.length !== bytes.length || known.some((each, at) => each !== bytes[at]));
      let name = path;
      for (let copy = 2; isOther(all[name]); copy++) name = `(${copy}) ${path}`;
      all[name] = bytes;
    }
    const zipped = new Blob([zipSync(all, { level: 0 }) as Uint8Array<ArrayBuffer>]);
    classMarks.value = await patiently(send<ClassMarks>("homework/marks", zipped));
    pile = all;
    return classMarks.value;
  } finally {
    isMarking.value = false;
  }
}
