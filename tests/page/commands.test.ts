import { afterEach, expect, test, vi } from "vitest";
import { ApiError } from "../../static/src/api/client";
import { discarding, isDiscarded, reading } from "../../static/src/state/reads";
import { notice, sleep } from "../../static/src/state/status";
import { pause, perform, tasks } from "../../static/src/state/tasks";

afterEach(() => void vi.useRealTimers());

test("commands run one after another, and a new one tells the running one to stop", async () => {
  const events: string[] = [];
  void perform(async (alive) => {
    await sleep(0);
    events.push(`first is ${alive() ? "wanted" : "stopped"}`);
  });
  const second = perform(async (alive) =>
    events.push(`second is ${alive() ? "wanted" : "stopped"}`),
  );
  expect(tasks.value).toBe(2);
  await second;
  expect([events, tasks.value]).toEqual([["first is stopped", "second is wanted"], 0]);
});

test("a new command ends a pause at once", async () => {
  vi.useFakeTimers(); // so the pause cannot end by itself
  let goesOn: boolean | undefined;
  void perform(async (alive) => {
    goesOn = await pause(1000, alive);
  });
  await vi.advanceTimersByTimeAsync(1);
  await perform(async () => {});
  expect(goesOn).toBe(false);
});

test("a command that fails leaves an error, which the next one that works takes away", async () => {
  await perform(() => Promise.reject(new ApiError("illegal_move", "No.")));
  expect(notice.value?.isError).toBe(true);
  await perform(async () => {});
  expect(notice.value).toBeNull();
});

test("a search is thrown away only once its reads have come back", async () => {
  const events: string[] = [];
  void reading(sleep(0).then(() => events.push("read")));
  const command = discarding(1, async () => events.push("reset"));
  expect([isDiscarded(1), isDiscarded(2)]).toEqual([true, false]);
  await command;
  expect(events).toEqual(["read", "reset"]);
});

test("a search can be read again if throwing it away failed", async () => {
  await expect(discarding(3, () => Promise.reject(new Error("Refused")))).rejects.toThrow(
    "Refused",
  );
  expect(isDiscarded(3)).toBe(false);
});
