/** The panels' own requests, which must not ask about a search that is being thrown away. */

const running = new Set<Promise<unknown>>();
const discarded = new Set<number>();

export function isDiscarded(searchKey: number): boolean {
  return discarded.has(searchKey);
}

export async function reading<Reply>(request: Promise<Reply>): Promise<Reply> {
  running.add(request);
  return request.finally(() => running.delete(request));
}

/** Run a command that ends a search, once the reads of it have come back. */
export async function discarding<Reply>(
  searchKey: number,
  command: () => Promise<Reply>,
): Promise<Reply> {
  discarded.add(searchKey);
  await Promise.allSettled(running);
  try {
    return await command();
  } catch (error) {
    discarded.delete(searchKey);
    throw error;
  }
}
