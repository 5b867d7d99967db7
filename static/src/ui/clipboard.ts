/**
 * Copy a box's text, and leave it selected; false if the browser would not copy it.
 * The clipboard API is missing over plain HTTP, and forbidden in most frames.
 */
export async function copyFrom(box: HTMLTextAreaElement): Promise<boolean> {
  box.focus({ preventScroll: true });
  box.select();
  try {
    await navigator.clipboard.writeText(box.value);
    return true;
  } catch {
    return document.execCommand("copy");
  }
}
