/** Waiting, errors and a lost server, in words. */

import { useEffect, useState } from "preact/hooks";
import { text } from "../locales";
import { loading, onSite, unkept } from "../site/status";
import { stopAll } from "../state/engine";
import { progress } from "../state/runs";
import { NOTICE_ID, type Notice, notice, preparing, serverLost, waiting } from "../state/status";
import { IconButton } from "../ui/Icon";
import { isEmbedded } from "../ui/screen";

const NOTICE_MS = 9000;

function dismiss(): void {
  notice.value = null;
}

function take({ offer }: Notice): void {
  dismiss();
  offer?.take();
}

/** Apart from the other notices, so that none of them takes its place. */
function Unkept() {
  const t = text();
  const [isClosed, setClosed] = useState(false);
  if (!unkept.value || isClosed) return null;
  return (
    <p class="notice doubt">
      <span>{isEmbedded.value ? t.embedUnkept : t.unkept}</span>
      <IconButton icon="close" label={t.close} onClick={() => setClosed(true)} />
    </p>
  );
}

export function Notices() {
  const t = text();
  const shown = notice.value;
  // A run's own progress says enough, and so does that of the static site's engine while it loads.
  const hasProgress = (progress.value && !preparing.value) || loading.value.stage !== "ready";
  const isWaiting = waiting.value > 0 && !hasProgress;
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
            {onSite && (
              <button type="button" onClick={stopAll}>
                {t.stop}
              </button>
            )}
          </p>
        )}
      </div>
      <div role="alert">
        {serverLost.value && <p class="notice error">{t.serverLost}</p>}
        <Unkept />
        {shown && (
          <p class={`notice ${shown.isError ? "error" : shown.isWarning ? "doubt" : ""}`}>
            <span id={NOTICE_ID}>{shown.text(t)}</span>
            {shown.offer && (
              <button type="button" onClick={() => take(shown)}>
                {shown.offer.label(t)}
              </button>
            )}
            <IconButton icon="close" label={t.close} onClick={dismiss} />
          </p>
        )}
      </div>
    </div>
  );
}
