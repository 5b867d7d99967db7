/** A slider whose value counts only once it is let go, and never when the finger meant to scroll. */

import { useRef } from "preact/hooks";

interface Handlers {
  onTry: (value: number) => void;
  onKeep: (value: number) => void;
  /** The drag ended where it began, or became a scroll. */
  onGiveUp: () => void;
}

/** A finger that has moved this far shows which way it is going. */
const SLOP_PIXELS = 8;

type SliderEvent = Event & { currentTarget: HTMLInputElement };

/** The attributes for a range input. */
export function useDrag({ onTry, onKeep, onGiveUp }: Handlers) {
  const drag = useRef({
    isTrying: false,
    /** A browser moves the thumb under a finger at once, before anyone knows what that is for. */
    touch: null as { x: number; y: number; value: string; aim: "slide" | "scroll" | null } | null,
  }).current;
  const giveUp = () => {
    if (drag.isTrying) onGiveUp();
    drag.isTrying = false;
  };
  const isScrolling = (input: HTMLInputElement) => {
    if (drag.touch?.aim === "scroll") input.value = drag.touch.value;
    return drag.touch?.aim === "scroll";
  };
  return {
    onPointerDown: ({
      pointerType,
      clientX: x,
      clientY: y,
      currentTarget,
    }: PointerEvent & SliderEvent) => {
      drag.touch = pointerType === "mouse" ? null : { x, y, value: currentTarget.value, aim: null };
    },
    onPointerMove: ({ clientX, clientY }: PointerEvent) => {
      if (!drag.touch || drag.touch.aim) return;
      const [across, down] = [Math.abs(clientX - drag.touch.x), Math.abs(clientY - drag.touch.y)];
      if (Math.max(across, down) > SLOP_PIXELS) drag.touch.aim = across > down ? "slide" : "scroll";
    },
    onPointerCancel: ({ currentTarget }: SliderEvent) => {
      if (drag.touch) drag.touch.aim ??= "scroll";
      if (isScrolling(currentTarget)) giveUp();
    },
    onPointerUp: ({ currentTarget }: SliderEvent) => {
      isScrolling(currentTarget);
      // After the change, if there is one.
      setTimeout(giveUp);
    },
    onKeyDown: () => {
      drag.touch = null;
    },
    onBlur: giveUp,
    onInput: ({ currentTarget }: SliderEvent) => {
      if (isScrolling(currentTarget) || drag.touch?.aim === null) return;
      drag.isTrying = true;
      onTry(currentTarget.valueAsNumber);
    },
    onChange: ({ currentTarget }: SliderEvent) => {
      if (!isScrolling(currentTarget)) onKeep(currentTarget.valueAsNumber);
      drag.isTrying = false;
      drag.touch = null;
    },
  };
}
