/** The teacher's dialog with the link, and the student's strip. */

import { useEffect } from "preact/hooks";
import qrcode from "qrcode-generator";
import type { Summary } from "../api/types";
import { text } from "../locales";
import { followed } from "../state/activity";
import { closeDialog, server } from "../state/lab";
import { report } from "../state/status";
import { Dialog } from "../ui/Dialog";
import { isOnThisComputer } from "../ui/screen";
import { fork, inStep, rejoin, teacherIs } from "./follow";
import { room, share, stopSharing } from "./lead";

const QUIET_ZONE = 4;

function QrCode({ link }: { link: string }) {
  const code = qrcode(0, "M");
  code.addData(link);
  code.make();
  const count = code.getModuleCount();
  let path = "";
  for (let cell = 0; cell < count * count; cell++) {
    const [row, column] = [Math.floor(cell / count), cell % count];
    if (code.isDark(row, column)) path += `M${column + QUIET_ZONE} ${row + QUIET_ZONE}h1v1h-1z`;
  }
  const size = count + 2 * QUIET_ZONE;
  return (
    <svg
      class="qr"
      role="img"
      aria-label={text().qrCode}
      viewBox={`0 0 ${size} ${size}`}
      shape-rendering="crispEdges"
    >
      <rect width={size} height={size} fill="#fff" />
      <path d={path} fill="#000" />
    </svg>
  );
}

export function FollowDialog() {
  const t = text();
  useEffect(() => {
    if (!room.value)
      share().catch((error) => {
        closeDialog();
        report(error);
      });
  }, []);
  if (!room.value) return null;
  const reachable = isOnThisComputer ? server.value.addresses : [];
  const fragment = `#follow=${room.value.viewId}`;
  const [link = "", ...others] = (
    reachable.length ? reachable : [location.origin + location.pathname]
  ).map((base) => base + fragment);
  return (
    <Dialog onClose={closeDialog} title={t.followLink}>
      <div class="follow-link">
        <QrCode link={link} />
        <div>
          <p>{t.followIntro}</p>
          <a href={link} target="_blank" rel="noreferrer">
            {link}
          </a>
          {others.length > 0 && (
            <p class="note">
              {t.otherAddresses} {others.join(" ")}
            </p>
          )}
          {isOnThisComputer && !reachable.length && (
            <p class="warning">
              {t.loopbackOnly} <code>mcts-lab serve --host 0.0.0.0</code>
            </p>
          )}
          <button
            type="button"
            onClick={() => {
              closeDialog();
              void stopSharing();
            }}
          >
            {t.stopSharing}
          </button>
        </div>
      </div>
    </Dialog>
  );
}

export function FollowerStrip({ summary }: { summary: Summary }) {
  const t = text();
  if (summary.id) return null;
  const status = {
    live: inStep.value ? t.followingTeacher : t.lookingAround,
    away: t.teacherAway,
    ended: t.sharingEnded,
  }[teacherIs.value];
  return (
    <p class="strip follower">
      <span role="status">{followed.value ? status : t.readOnly}</span>
      {followed.value && !inStep.value && teacherIs.value !== "ended" && (
        <button type="button" class="primary" onClick={rejoin}>
          {t.rejoin}
        </button>
      )}
      <button type="button" onClick={fork}>
        {t.fork}
      </button>
    </p>
  );
}
