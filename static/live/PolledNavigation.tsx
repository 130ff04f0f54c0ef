import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { type ApiError, asInstructor, call } from "../api/request";
import { useLoaded } from "../api/useLoaded";
import type { MarketStatus } from "../generated/types";
import { t } from "../text/translate";
import { Navigation } from "./Navigation";

const ASK_EVERY_MS = 5_000;

/** The navigation of a page with no socket. It asks every so often whether the market is paused. */
export function PolledNavigation({ code }: { code: string }) {
  const asked = useSignal(0);
  const refusal = useSignal("");
  const headers = asInstructor(code);
  const { data, problem } = useLoaded(asked.value, () => call<MarketStatus>("/market/status", { headers }));
  useEffect(() => {
    const timer = setInterval(() => document.hidden || asked.value++, ASK_EVERY_MS);
    return () => clearInterval(timer);
  }, [asked]);
  if (problem?.status === 401) return null;

  async function send(action: "pause" | "resume") {
    refusal.value = await call("/commands", { headers, body: { action } }).then(
      () => "",
      (error: ApiError) => error.why,
    );
    asked.value++;
  }

  const round = data && !data.archived && !data.round.ended ? data.round : null;
  const pausedAt = round?.paused_at ?? null;
  return (
    <Navigation code={code} archived={data?.archived}>
      {refusal.value && (
        <span class="error" role="alert">
          {refusal.value}
        </span>
      )}
      <span class="help optional">{data?.name}</span>
      {round && (
        <button
          type="button"
          class={pausedAt === null ? "" : "primary"}
          onClick={() => send(pausedAt === null ? "pause" : "resume")}
        >
          {pausedAt === null ? t("Pause the market") : pausedAt > round.lost ? t("Resume") : t("Start the round")}
        </button>
      )}
    </Navigation>
  );
}
