import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { text } from "../locales";
import { dialog } from "../state/lab";
import { IconButton } from "./Icon";

export function closeDialog(): void {
  dialog.value = null;
}

export function Dialog({ title, children }: { title: string; children: ComponentChildren }) {
  const ref = useRef<HTMLDialogElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const element = ref.current;
    element?.showModal();
    return () => element?.close();
  }, []);
  return (
    <dialog ref={ref} aria-labelledby={id} onCancel={closeDialog}>
      <header>
        <h2 id={id}>{title}</h2>
        <IconButton icon="close" label={text().close} onClick={closeDialog} />
      </header>
      {children}
    </dialog>
  );
}
