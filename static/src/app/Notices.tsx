/** Waiting, errors and a lost server, in words. */

import { useEffect } from "preact/hooks";
import { text } from "../locales";
import { progress } from "../state/runs";
import { notice, preparing, serverLost, waiting } from "../state/status";
import { IconButton } from "../ui/Icon";

const NOTICE_MS = 9000;

function dismiss(): void {
  notice.value = null;
}

export function Notices() {
  const t = text();
  const shown = notice.value;
  // A run's own progress says enough.
  const isWaiting = waiting.value > 0 && (preparing.value !== null || !progress.value);
  useEffect(() => {
    const timer =
      shown && !shown.isError && !shown.isWarning ? setTimeout(dismiss, NOTICE_MS) : undefined;
    return () => clearTimeout(timer);
  }, [shown]);
  return (
    <div class="notices">
      <div role="status">
        {isWaiting && !serverLost.value && (
          <p class="notice waiting">
            {preparing.value ? t.preparing(t.preparedParts[preparing.value]) : t.waiting}
          </p>
        )}
      </div>
      <div role="alert">
        {serverLost.value && <p class="notice error">{t.serverLost}</p>}
        {shown && (
          <p class={`notice ${shown.isError ? "error" : shown.isWarning ? "doubt" : ""}`}>
            <span>{shown.text(t)}</span>
            <IconButton icon="close" label={t.close} onClick={dismiss} />
          </p>
        )}
      </div>
    </div>
  );
}
