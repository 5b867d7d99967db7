import { useLayoutEffect } from "preact/hooks";
import { send } from "../api/client";
import { report } from "./status";

const TYPING_MS = 150;

/** Posts what the user is typing once the typing pauses. A reply about an older text is dropped. */
export function useTyped<Reply>(
  route: string,
  body: object,
  onReply: (reply: Reply) => void,
  onError: (error: unknown) => void = report,
): void {
  // A plain effect is cleaned up only after the next paint, and a reply can arrive before that.
  useLayoutEffect(() => {
    let isWanted = true;
    const ask = () =>
      send<Reply>(route, body).then(
        (reply) => isWanted && onReply(reply),
        (error) => isWanted && onError(error),
      );
    const timer = setTimeout(ask, TYPING_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [JSON.stringify(body)]);
}
