/** The games of a record that holds several. */

import { text } from "../locales";
import { collection, openFile } from "../settings/carrying";
import { closeDialog } from "../state/lab";
import { notice } from "../state/status";
import { Scroll } from "../ui/controls";
import { Dialog } from "../ui/Dialog";

export function GamesDialog() {
  const t = text();
  if (!collection.value) return null;
  const { file, titles } = collection.value;
  const choose = (number: number) => {
    closeDialog();
    notice.value = null;
    openFile(file, number);
  };
  return (
    <Dialog onClose={closeDialog} title={t.chooseGame}>
      <Scroll label={file.name} class="file-games">
        {titles.map((title, index) => (
          <button key={index} type="button" onClick={() => choose(index + 1)}>
            {index + 1}. {title || t.untitledGame}
          </button>
        ))}
      </Scroll>
    </Dialog>
  );
}
