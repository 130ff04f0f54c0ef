import type { ComponentChildren } from "preact";
import { page } from "../api/seat";
import { t } from "../text/translate";
import { Navigation } from "./Navigation";
import { sendOrWarn } from "./socket";
import { header } from "./state";

/** The navigation of a page with a socket. During a pause, the banner under it has the button that resumes. */
export function LiveNavigation({ children }: { children?: ComponentChildren }) {
  if (!page.instructor) return null;
  return (
    <Navigation code={page.code}>
      {children}
      {header.value?.round.paused_at === null && (
        <button type="button" onClick={() => sendOrWarn({ action: "pause" })}>
          {t("Pause the market")}
        </button>
      )}
    </Navigation>
  );
}
