/** Real order flow: uploading LOBSTER files, and playing them into the market. */

import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import type { ApiError } from "../api/request";
import { api, page } from "../api/seat";
import type { Playing, Upload, Uploads } from "../generated/types";
import { CommandForm } from "../live/CommandForm";
import { warn } from "../live/notices";
import { sendOrWarn } from "../live/socket";
import { classView, header } from "../live/state";
import { count, duration, money } from "../text/format";
import { t, tAs, tn } from "../text/translate";
import { Confirm } from "../ui/Confirm";
import { Dialog } from "../ui/Dialog";
import type { FieldSpec } from "../ui/forms";
import "../styles/recordings.css";
import { query } from "../api/request";

const SPEEDS = ["0.1", "0.25", "1", "2", "5", "10", "30", "100", "1000"];
const PROBLEMS = {
  missing: t("This recording has been deleted."),
  unsuited: t("This symbol's price or tick does not suit the recording. Play it under a new symbol."),
};

export function Recordings() {
  const uploads = useSignal<Upload[]>([]);
  const starting = useSignal<Upload | null>(null);
  const deleting = useSignal<Upload | null>(null);
  const load = (path: string, method?: string) =>
    api<Uploads>(path, method).then(({ recordings }) => (uploads.value = recordings), warn);
  useEffect(() => void load("/recordings"), []);
  const playing = classView.value?.recordings ?? [];
  return (
    <>
      {playing.map((one) => (
        <Player key={one.account} playing={one} />
      ))}
      <UploadField onDone={(upload) => (uploads.value = [upload, ...uploads.value])} />
      {uploads.value.map((upload) => (
        <article key={upload.recording} class="recording">
          <p>
            <b>{upload.name}</b>
            <small>
              {tn("{count} move in {length}, from {price}", "{count} moves in {length}, from {price}", upload.moves, {
                length: duration(upload.length),
                price: money(upload.first_price),
              })}
            </small>
          </p>
          <div class="buttons">
            <button type="button" class="primary" onClick={() => (starting.value = upload)}>
              {t("Play")}
            </button>
            <a class="button" href={`/m/${page.code}/recordings/${upload.recording}/`}>
              {t("Try other rules")}
            </a>
            <button type="button" onClick={() => (deleting.value = upload)}>
              {t("Delete")}
            </button>
          </div>
        </article>
      ))}
      {starting.value && <Start upload={starting.value} onClose={() => (starting.value = null)} />}
      {deleting.value && (
        <Confirm
          title={t("Delete this recording?")}
          lines={[deleting.value.name]}
          button={t("Delete")}
          onConfirm={load.bind(null, `/recordings/${deleting.value.recording}`, "DELETE")}
          onClose={() => (deleting.value = null)}
        />
      )}
    </>
  );
}

function UploadField({ onDone }: { onDone: (upload: Upload) => void }) {
  const busy = useSignal(false);
  const why = useSignal("");
  async function send({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
    const file = input.files?.[0];
    if (!file) return;
    [busy.value, why.value] = [true, ""];
    try {
      onDone(await api<Upload>(`/recordings${query({ name: file.name })}`, "POST", file));
    } catch (error) {
      why.value = (error as ApiError).why;
    }
    [busy.value, input.value] = [false, ""];
  }
  return (
    <div class="field">
      <label for="recording-file">{t("Upload a LOBSTER message file")}</label>
      <input
        id="recording-file"
        type="file"
        accept=".csv,.tsv,.txt,.xlsx,.zip,.gz"
        disabled={busy.value}
        onChange={send}
      />
      <p class="help" role="status">
        {busy.value
          ? t("Reading the file…")
          : t("Nasdaq's real orders, from lobsterdata.com. Students trade against them as they play.")}
      </p>
      {why.value && (
        <p class="error" role="alert">
          {why.value}
        </p>
      )}
    </div>
  );
}

function Start({ upload, onClose }: { upload: Upload; onClose: () => void }) {
  const venues = header.value?.venues ?? [];
  const fields: FieldSpec[] = [
    { name: "symbol", label: t("Symbol"), help: t("A new symbol is listed with the recording's price and tick.") },
    { name: "venue", label: t("Venue"), choices: venues.map(({ name }) => [name, name]), half: true },
    { name: "speed", label: t("Times real speed"), kind: "decimal", half: true },
  ];
  return (
    <Dialog title={t("Play a recording")} onClose={onClose}>
      <CommandForm
        fields={fields}
        initial={{ symbol: upload.symbol, speed: "1" }}
        button={t("Play")}
        command={(values) => ({
          action: "play_recording",
          recording: upload.recording,
          ...values,
          symbol: String(values.symbol ?? "").toUpperCase(),
        })}
        onDone={onClose}
      />
    </Dialog>
  );
}

function statusOf({ paused, progress }: Playing): string {
  if (progress.problem) return PROBLEMS[progress.problem];
  if (progress.moves && progress.played >= progress.moves) return tAs("a recording", "Finished");
  if (paused) return tAs("a recording", "Held");
  if (header.value?.round.paused_at != null) return t("Waiting for the round to run");
  return t("{time} of {length}", { time: duration(progress.time), length: duration(progress.length) });
}

function Player({ playing }: { playing: Playing }) {
  const { symbol, venue, speed, paused, progress } = playing;
  const running = !progress.problem && (!progress.moves || progress.played < progress.moves);
  const pace = (change: object) => sendOrWarn({ action: "pace_recording", symbol, ...change });
  return (
    <article class="recording playing" aria-label={t("Playing in {symbol}", { symbol })}>
      <p>
        <b>{t("{symbol} on {venue}", { symbol, venue })}</b>
        <small>{statusOf(playing)}</small>
      </p>
      <div class="buttons">
        {running && (
          <>
            <select
              aria-label={t("Times real speed")}
              value={speed}
              onChange={(event) => pace({ speed: event.currentTarget.value })}
            >
              {[...new Set([...SPEEDS, speed])].map((choice) => (
                <option key={choice} value={choice}>
                  ×{count(Number(choice))}
                </option>
              ))}
            </select>
            <button type="button" onClick={() => pace({ paused: !paused })}>
              {paused ? t("Go on") : t("Hold")}
            </button>
          </>
        )}
        <button type="button" onClick={() => sendOrWarn({ action: "stop_recording", symbol })}>
          {t("Stop")}
        </button>
      </div>
      <progress aria-label={t("Moves played")} value={progress.played} max={progress.moves || 1} />
    </article>
  );
}
