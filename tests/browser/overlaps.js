/** Labels that overlap, or are cut off, on the screen as it stands. */
// biome-ignore lint/correctness/noUnusedVariables: the tests call it
function layoutFaults() {
  const faults = [];
  for (const group of [".tree", ".whole-tree", ".board svg", ".chart svg"]) {
    const boxes = [...document.querySelectorAll(`${group} text`)].map((label) => {
      const { left, right, top, bottom, height } = label.getBoundingClientRect();
      // A line box is taller than its letters.
      return { label, left, right, top: top + height / 4, bottom: bottom - height / 4 };
    });
    for (const [index, a] of boxes.entries()) {
      for (const b of boxes.slice(index + 1)) {
        const apart =
          a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top;
        if (!apart) faults.push(`${a.label.textContent} overlaps ${b.label.textContent}`);
      }
      const pane = a.label.closest(".canvas")?.getBoundingClientRect();
      const isShown = getComputedStyle(a.label).visibility === "visible";
      const inside =
        pane &&
        a.left >= pane.left &&
        a.right <= pane.right &&
        a.top >= pane.top &&
        a.bottom <= pane.bottom;
      if (pane && isShown && !inside) faults.push(`${a.label.textContent} is cut off`);
      const frame = a.label
        .closest(".stub, .node, .chip, .fold, .result")
        ?.querySelector(".card, rect")
        ?.getBoundingClientRect();
      const spills =
        frame &&
        (a.left < frame.left - 1 ||
          a.right > frame.right + 1 ||
          a.top < frame.top ||
          a.bottom > frame.bottom);
      if (spills) faults.push(`${a.label.textContent} spills out of its box`);
    }
  }
  for (const cell of document.querySelectorAll(".side-panel td")) {
    if (cell.scrollWidth > cell.clientWidth + 1) faults.push(`overprints: ${cell.textContent}`);
  }
  const boxes = "html, .scroll, .pseudocode, .formula, .caption span, .phases, .legend, .toolbar";
  for (const box of document.querySelectorAll(boxes)) {
    if (box.scrollWidth > box.clientWidth + 1)
      faults.push(`too wide: ${box.textContent.slice(0, 60)}`);
  }
  return faults;
}
