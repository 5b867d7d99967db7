/** Writing the address bar. Each workspace gets an entry in the browser's history, for Back. */

import { effect, signal } from "@preact/signals";
import { type Made, opened } from "../links/opening";
import { activity, owner, type Version } from "../state/activity";
import { viewer } from "../state/lab";
import { noteRecent } from "../state/recent";
import { isEmbedded } from "../ui/screen";
import { doingFields, fragment } from "./place";

/** What an entry keeps beside its address: the link that made its workspace, and what Undo knows. */
export type Entry = Partial<Made> & { replaced?: Version[] };

/** Browsers limit how often a page may rewrite its address, and the moment changes all the time. */
const SETTLE_MS = 100;

export const addressIsBehind = signal(false);
/** While an address is being opened, it is the visitor's. */
export const isOpening = signal(false);

/**
 * The `stateOnScreen` in which a link or a bad address left the page. While that lasts, the address
 * stays as it was typed, to be edited or passed on. Afterwards it names the workspace.
 */
let untouched: string | null = null;
/**
 * What the history's current entry is about; null while that is whatever the visitor opened.
 * A change of `doing` is written at once, so that even the quickest reload keeps it.
 */
let entry: { subject: string; doing: string; hash: string } | null = null;
let unwritten: (() => void) | null = null;

/** Changes with anything that the visitor does to the search or the moment. */
function stateOnScreen(): string | null {
  const scene = viewer.scene.value;
  return scene && `${fragment(scene, viewer.frame.value)} ${scene.summary.revision}`;
}

export function leaveAddress(isAsTyped: boolean): void {
  untouched = isAsTyped ? stateOnScreen() : null;
}

export function isAddressAsTyped(): boolean {
  return untouched !== null;
}

/** A lesson or a class is one place, though it goes through several workspaces. */
function isSamePlace(): boolean {
  const { followed, lesson, comingLesson } = activity.value;
  const isTurning = comingLesson !== null && comingLesson.content === lesson?.content;
  // An embed's entries would be the host's.
  return followed !== null || isTurning || isEmbedded.value;
}

function flush(): void {
  const write = unwritten;
  unwritten = null;
  // Back may have been pressed, and the page not have heard of it yet.
  if (entry?.hash === location.hash) write?.();
}

export function keepAddress(): void {
  effect(() => {
    const [scene, frame] = [viewer.scene.value, viewer.frame.value];
    if (!scene) return;
    addressIsBehind.value = true;
    if (isOpening.value) entry = unwritten = null;
    const { summary } = scene;
    if (isOpening.value || summary.view_id !== owner.value) return flush();
    if (untouched !== stateOnScreen()) untouched = null;

    const { replaced, comingLesson } = activity.value;
    const made = opened.peek()?.made;
    const state: Entry = { ...(made?.id === summary.id && made), replaced };
    const address = `#${fragment(scene, frame)}`;
    const doing = JSON.stringify([
      doingFields(),
      replaced,
      comingLesson?.index,
      summary.line.length,
    ]);
    const write = (method: "pushState" | "replaceState" = "replaceState") => {
      if (untouched === null) history[method](state, "", address);
      entry = { subject: summary.view_id, doing, hash: location.hash };
      if (!isEmbedded.peek()) noteRecent(summary);
    };

    const isElsewhere = entry !== null && entry.subject !== summary.view_id;
    if (isElsewhere || entry?.doing !== doing) {
      write(isElsewhere && !isSamePlace() ? "pushState" : "replaceState");
      unwritten = null;
    } else {
      unwritten = write;
    }
    const timer = setTimeout(() => {
      flush();
      addressIsBehind.value = false;
    }, SETTLE_MS);
    return () => clearTimeout(timer);
  });
}
