import { useSignal } from "@preact/signals";
import { ignoreSecondTap } from "../ui/doubleTap";
import { send } from "./socket";

/** For a button that sends one command at a time, and shows `why` beside itself if it is refused. */
export function useCommand() {
  const busy = useSignal(false);
  const why = useSignal("");
  async function sendOnce(command: object): Promise<boolean> {
    ignoreSecondTap();
    if (busy.value) return false;
    [busy.value, why.value] = [true, ""];
    const answer = await send(command);
    [busy.value, why.value] = [false, answer.ok ? "" : answer.why];
    return answer.ok;
  }
  return { busy: busy.value, why: why.value, send: sendOnce };
}
