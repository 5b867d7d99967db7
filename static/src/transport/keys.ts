/** The keys that move through time, on the page and in exported slides. */

import { PHASES } from "../state/frames";
import { viewer } from "../state/lab";
import { backward, forward, jump, showPhase, togglePlay } from "../state/player";

export const TIME_KEYS: Record<string, (event: KeyboardEvent) => void> = {
  ArrowRight: (event) => forward(event.shiftKey ? "iteration" : undefined),
  ArrowLeft: (event) => backward(event.shiftKey ? "iteration" : undefined),
  PageDown: () => forward(),
  PageUp: () => backward(),
  ".": () => forward("level"),
  ",": () => backward("level"),
  ...Object.fromEntries(PHASES.map((phase, index) => [index + 1, () => showPhase(phase)])),
  " ": togglePlay,
  Home: () => jump({ iteration: 0 }),
  End: () => jump({ iteration: viewer.summary.iterations }),
};
