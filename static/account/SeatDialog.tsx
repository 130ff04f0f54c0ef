import { useSignal } from "@preact/signals";
import { Dialog } from "../common/Dialog";
import { t } from "../common/words";
import { type ApiError, api } from "../market/api";
import { act, connection } from "../market/link";
import { page, standing } from "../market/state";

export function SeatDialog({ onClose }: { onClose: () => void }) {
  const key = useSignal("");
  const guard = (wanted: boolean) => act({ action: "connect", cancel_on_disconnect: wanted });
  const makeKey = () =>
    api<{ token: string }>("/keys", "POST").then(
      ({ token }) => (key.value = token),
      (error: ApiError) => (key.value = error.why),
    );
  return (
    <Dialog title={t("Your seat")} onClose={onClose}>
      {page.personal_code && (
        <p>
          {t("Your personal code opens this seat from any device. Keep it to yourself.")}{" "}
          <code data-testid="personal-code">{page.personal_code}</code>
        </p>
      )}
      <div class="field check">
        <input
          id="guard"
          type="checkbox"
          checked={standing.value?.guarded.includes(connection)}
          onChange={(event) => guard(event.currentTarget.checked)}
        />
        <label for="guard">{t("Cancel on disconnect")}</label>
        <p class="help">
          {t("If this tab loses its connection, the day orders sent from it are cancelled (Alpha 5.12).")}
        </p>
      </div>
      <h3>{t("API key")}</h3>
      <p class="help">{t("A key lets a program trade as you. It is shown once.")}</p>
      <div class="buttons">
        <button type="button" onClick={makeKey}>
          {t("Make a key")}
        </button>
        {key.value && <code data-testid="key">{key.value}</code>}
      </div>
    </Dialog>
  );
}
