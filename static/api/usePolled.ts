import { useEffect, useState } from "preact/hooks";
import type { ApiError } from "./request";
import { api } from "./seat";

/** What the API answers at this path, asked again every so often while the page is in sight. */
export function usePolled<T>(path: string, milliseconds: number): [answer: T | null, why: string] {
  const [state, setState] = useState<[T | null, string]>([null, ""]);
  useEffect(() => {
    let timer = 0;
    let wanted = true;
    async function ask(first: boolean) {
      try {
        const answer = first || !document.hidden ? await api<T>(path) : null;
        if (wanted && answer) setState([answer, ""]);
      } catch (error) {
        if (wanted) setState(([answer]) => [answer, (error as ApiError).why]);
      }
      if (wanted) timer = setTimeout(ask, milliseconds, false);
    }
    void ask(true);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [path, milliseconds]);
  return state;
}
