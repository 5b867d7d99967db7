import { useLayoutEffect, useRef } from "preact/hooks";

/** A ref for the row that its scrolling box should show whenever `subject` changes. */
export function useRowInView<Row extends HTMLElement = HTMLTableRowElement>(subject: unknown) {
  const ref = useRef<Row>(null);
  useLayoutEffect(() => {
    const [row, box] = [ref.current, ref.current?.closest(".scroll")];
    if (row && box) box.scrollTop = row.offsetTop + row.offsetHeight - box.clientHeight + 4;
  }, [subject]);
  return ref;
}
