import { useSignal } from "@preact/signals";
import { t } from "../text/translate";
import { Dialog } from "../ui/Dialog";

/** It shows the link to be copied, since a page on a class's own network may not use the clipboard. */
export function ShareLink({ link }: { link: () => string }) {
  const open = useSignal(false);
  return (
    <>
      <button type="button" onClick={() => (open.value = true)}>
        {t("Share a link")}
      </button>
      {open.value && (
        <Dialog title={t("Share a link")} onClose={() => (open.value = false)}>
          <div class="field">
            <input
              readOnly
              autofocus
              aria-label={t("Link")}
              value={link()}
              onFocus={(event) => event.currentTarget.select()}
            />
            <p class="help">{t("The whole scenario is in the link, so the server keeps nothing.")}</p>
          </div>
        </Dialog>
      )}
    </>
  );
}
