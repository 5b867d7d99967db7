/** The system's dialog for choosing files. */

import { createRef } from "preact";
import { openAny } from "./files";

const picker = createRef<HTMLInputElement>();

export function pickFiles(): void {
  picker.current?.click();
}

export function FilePicker({ multiple }: { multiple: boolean }) {
  return (
    <input
      ref={picker}
      type="file"
      multiple={multiple}
      hidden
      onChange={({ currentTarget }) => {
        openAny([...(currentTarget.files ?? [])]);
        currentTarget.value = "";
      }}
    />
  );
}
