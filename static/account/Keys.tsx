import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { ApiError } from "../api/request";
import { api } from "../api/seat";
import type { KeyHint, Keys as KeyList, NewKey } from "../generated/types";
import { t } from "../text/translate";

function made(key: KeyHint): string {
  const options = { dateStyle: "medium", timeStyle: "short" } as const;
  return new Date(key.created).toLocaleString(document.documentElement.lang, options);
}

/** The keys that let programs trade from this seat. */
export function Keys() {
  const keys = useSignal<KeyHint[]>([]);
  const token = useSignal("");
  const problem = useSignal("");

  async function refreshAfter(change?: Promise<unknown>) {
    try {
      await change;
      keys.value = (await api<KeyList>("/keys")).keys;
      problem.value = "";
    } catch (error) {
      problem.value = (error as ApiError).why;
    }
  }
  function make() {
    void refreshAfter(api<NewKey>("/keys", "POST").then((answer) => (token.value = answer.token)));
  }
  function revoke(key: KeyHint) {
    if (token.value.startsWith(key.hint)) token.value = "";
    void refreshAfter(api(`/keys/${key.id}`, "DELETE"));
  }
  useEffect(() => void refreshAfter(), []);

  return (
    <>
      <h3>{t("API keys")}</h3>
      <p class="help">
        {t("A key lets a program trade as you, a Rotman Interactive Trader script too. It is shown once.")}{" "}
        <a href="/api/docs" target="_blank" rel="noopener">
          {t("API reference")}
        </a>
      </p>
      <div class="buttons">
        <button type="button" onClick={make}>
          {t("Make a key")}
        </button>
        <span role="status">{token.value && <code data-testid="key">{token.value}</code>}</span>
      </div>
      {problem.value && (
        <p class="down" role="alert">
          {problem.value}
        </p>
      )}
      {keys.value.length > 0 && (
        <table aria-label={t("API keys")}>
          <tbody>
            {keys.value.map((key) => (
              <tr key={key.id}>
                <th scope="row">
                  <code>{key.hint}…</code>
                </th>
                <td class="wraps">{made(key)}</td>
                <td class="number">
                  <button
                    type="button"
                    aria-label={t("Revoke the key {hint}", { hint: key.hint })}
                    onClick={() => revoke(key)}
                  >
                    {t("Revoke")}
                  </button>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </>
  );
}
