/** Keeping a snapshot of Python's memory small. */

import type { Emscripten } from "./pyodide";

const FREE_BLOCK_SIZES = [4096, 256, 24];

/** Freed memory keeps what it last held, which would have to be downloaded too. */
export function clearFreeMemory(module: Emscripten): void {
  const [end, taken] = [module._sbrk(0), [] as number[]];
  for (const size of FREE_BLOCK_SIZES) {
    let block = module._malloc(size);
    for (; block + size <= end; block = module._malloc(size)) {
      module.HEAP8.fill(0, block, block + size);
      taken.push(block);
    }
    module._free(block);
  }
  for (const block of taken) module._free(block);
}

/**
 * Memory starts with the constants in the WebAssembly files, which a visitor has anyway. So only the
 * snapshot's difference from that `start` is sent. Toggling twice gives the snapshot back.
 * Returns a checksum of `start`.
 */
export function toggle(snapshot: Uint8Array, start: Int32Array): number {
  const headerBytes = new DataView(snapshot.buffer, snapshot.byteOffset).getUint32(4, true);
  const memory = new Int32Array(snapshot.buffer, snapshot.byteOffset + headerBytes, start.length);
  let checksum = 0;
  for (let place = 0; place < start.length; place++) {
    const word = start[place] as number;
    memory[place] = (memory[place] as number) ^ word;
    checksum = (checksum + word) | 0;
  }
  return checksum;
}
