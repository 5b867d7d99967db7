import { useLayoutEffect, useRef } from "preact/hooks";

/** A ref for the table row that its scrolling box should show whenever `subject` changes. */
export function useRowInView(subject: unknown) {
  const ref = useRef<HTMLTableRowElement>(null);
  useLayoutEffect(() => {
    const [row, box] = [ref.current, ref.current?.closest(".scroll")];
    if (row && box) box.scrollTop = row.offsetTop + row.offsetHeight - box.clientHeight + 4;
  }, [subject]);
  return ref;
}
