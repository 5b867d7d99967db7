/** Copy link and Copy embed code: the text, whether it was copied, and what it leaves out. */

import { useEffect, useRef, useState } from "preact/hooks";
import type { Summary } from "../api/types";
import { text } from "../locales";
import { gameTitle } from "../locales/names";
import { onSite } from "../site/status";
import { lesson, twin } from "../state/activity";
import { enginesScene, hindsight } from "../state/hindsight";
import { closeDialog, viewer } from "../state/lab";
import { patiently, report } from "../state/status";
import { copyFrom } from "../ui/clipboard";
import { Dialog } from "../ui/Dialog";
import { addressWith } from "../ui/fragment";
import { isOnThisComputer } from "../ui/screen";
import { type Caveat, describe, momentFields } from "./describing";
import { MAX_LENGTH } from "./link";

/** Mail and chat programs may cut a longer link. */
const SAFE_LENGTH = 2000;
const FRAME = 'width="720" height="480" loading="lazy" style="max-width: 100%; border: 0"';
const ENTITIES: Record<string, string> = { "&": "amp", '"': "quot", "<": "lt", ">": "gt" };

/** Text as the value of an HTML attribute. */
function quoted(value: string): string {
  return `"${value.replace(/[&"<>]/g, (mark) => `&${ENTITIES[mark]};`)}"`;
}

function embedCode(address: string, { game, title }: Summary): string {
  const name = `MCTS Lab: ${gameTitle(game, title)}`;
  return `<iframe src=${quoted(address)} title=${quoted(name)} ${FRAME}></iframe>`;
}

interface Copy {
  content: string;
  length: number;
  caveats: Caveat[];
}

async function copyOfScreen(isEmbed: boolean): Promise<Copy | null> {
  const shown = enginesScene.value && !twin.value ? hindsight : viewer;
  const [scene, frame] = [shown.scene.value, shown.frame.value];
  if (!scene) return null;
  const { summary, iteration } = scene;
  const { fields, caveats } = await patiently(describe(summary));
  const moment = momentFields(summary, iteration, frame);
  const address = addressWith({ ...fields, ...moment, embed: isEmbed ? 1 : undefined });
  if (shown === hindsight) caveats.push("laterMoves");
  if (twin.value) caveats.push("twin");
  if (lesson.value) caveats.push("lesson");
  if (!isEmbed && address.length > SAFE_LENGTH) caveats.push("long");
  if (isOnThisComputer) caveats.push("loopback");
  if (isEmbed && !onSite) caveats.push("framing");
  const content = isEmbed ? embedCode(address, summary) : address;
  return { content, length: address.length, caveats };
}

function Copied({ copy: { content, caveats }, label }: { copy: Copy; label: string }) {
  const t = text();
  const box = useRef<HTMLTextAreaElement>(null);
  const [isCopied, setCopied] = useState<boolean | null>(null);
  const copy = async () => setCopied(box.current && (await copyFrom(box.current)));
  useEffect(() => void copy(), []);
  return (
    <>
      <textarea ref={box} aria-label={label} readOnly rows={5} value={content} />
      <p class="copy-status">
        <button type="button" class="primary" onClick={copy}>
          {t.copy}
        </button>
        <span role="status">{isCopied !== null && (isCopied ? t.copied : t.copyByHand)}</span>
      </p>
      <ul>
        {caveats.map((caveat) => (
          <li key={caveat}>{t.caveats[caveat]}</li>
        ))}
      </ul>
    </>
  );
}

function CopyDialog({ summary, isEmbed }: { summary: Summary; isEmbed: boolean }) {
  const t = text();
  const [copy, setCopy] = useState<Copy | null>(null);
  useEffect(() => {
    if (summary.trace) return;
    copyOfScreen(isEmbed).then(setCopy, (error) => {
      closeDialog();
      report(error);
    });
  }, []);
  const isTooLong = copy && copy.length > MAX_LENGTH;
  const refusal = summary.trace ? t.noLinkToTrace : isTooLong && t.linkTooLong(MAX_LENGTH);
  return (
    <Dialog onClose={closeDialog} title={isEmbed ? t.copyEmbed : t.copyLink}>
      <div class="copy-link">
        {refusal ? (
          <p class="warning">{refusal}</p>
        ) : (
          <>
            <p>{isEmbed ? t.embedIntro : t.linkIntro}</p>
            {copy && <Copied copy={copy} label={isEmbed ? t.embedCode : t.link} />}
          </>
        )}
      </div>
    </Dialog>
  );
}

export function LinkDialog({ summary }: { summary: Summary }) {
  return <CopyDialog summary={summary} isEmbed={false} />;
}

export function EmbedDialog({ summary }: { summary: Summary }) {
  return <CopyDialog summary={summary} isEmbed />;
}
