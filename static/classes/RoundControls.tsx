import { useSignal } from "@preact/signals";
import { api, page } from "../api/seat";
import type { MarketSummary, RoundView } from "../generated/types";
import { CommandForm } from "../live/CommandForm";
import { warn } from "../live/notices";
import { sendOrWarn } from "../live/socket";
import { elapsed } from "../live/state";
import { t, tAs } from "../text/translate";
import { Confirm } from "../ui/Confirm";
import type { FieldSpec, Values } from "../ui/forms";

interface Question {
  title: string;
  line: string;
  carryOut: () => unknown;
}

const asTyped = (settings: object): Values =>
  Object.fromEntries(
    Object.entries(settings).map(([name, value]) => [name, typeof value === "boolean" ? value : String(value)]),
  );

export function RoundControls({ round }: { round: RoundView }) {
  const asked = useSignal<Question | null>(null);
  const go = (path: string) => location.assign(path);
  const clone = () =>
    api<MarketSummary>("/market/clone", "POST", { name: t("{name} (copy)", { name: page.name.slice(0, 70) }) });
  const questions: Question[] = [
    {
      title: t("End the round"),
      line: t("The market closes, and students see their results."),
      carryOut: () => sendOrWarn({ action: "end_round" }),
    },
    {
      title: t("New round"),
      line: t("Books and positions start afresh. Students keep their seats, and this round keeps its results."),
      carryOut: () => api("/market/reset", "POST").then(() => location.reload(), warn),
    },
    {
      title: t("Clone"),
      line: t("Makes another market with this set-up, a new code and no students."),
      carryOut: () => clone().then(({ code }) => go(`/m/${code}/console/`), warn),
    },
    {
      title: t("Archive"),
      line: t("Nobody can trade or join. Results and history stay, and you can bring it back."),
      carryOut: () =>
        api("/market/settings", "PATCH", { archived: true }).then(() => go(`/m/${page.code}/results/`), warn),
    },
  ];
  return (
    <>
      {round.paused_at === null ? (
        <CommandForm
          fields={[{ name: "why", label: t("What to tell students"), placeholder: t("Optional") }]}
          button={t("Pause")}
          command={(values) => ({ action: "pause", ...values })}
        />
      ) : (
        round.ended && (
          <button type="button" onClick={() => sendOrWarn({ action: "resume" })}>
            {t("Carry on past the end")}
          </button>
        )
      )}
      <div class="buttons">
        {questions.slice(round.ended || !elapsed() ? 1 : 0).map((question) => (
          <button key={question.title} type="button" onClick={() => (asked.value = question)}>
            {question.title}
          </button>
        ))}
      </div>
      {asked.value && (
        <Confirm
          title={asked.value.title}
          lines={[asked.value.line]}
          button={asked.value.title}
          onConfirm={asked.value.carryOut}
          onClose={() => (asked.value = null)}
        />
      )}
    </>
  );
}

const whole = (name: string, label: string): FieldSpec => ({
  name,
  label,
  kind: "whole",
  half: true,
  placeholder: tAs("no limit", "None"),
});

const ROUND: FieldSpec[] = [
  { name: "minutes", label: t("Minutes in the round"), kind: "decimal", half: true, placeholder: t("No end") },
  {
    name: "leaderboard",
    label: t("Leaderboard"),
    half: true,
    choices: [
      ["anonymous", t("Without names")],
      ["named", t("With names")],
      ["hidden", t("Hidden")],
    ],
  },
  {
    name: "cash",
    label: t("Starting cash"),
    kind: "decimal",
    half: true,
    help: t("For those still to come in, and the next round."),
  },
  { ...whole("shares", t("Starting shares")), help: t("Of each symbol.") },
];

const LIMITS: FieldSpec[] = [
  { ...whole("gross", t("Gross position")), help: t("Long and short shares added up.") },
  { ...whole("net", t("Net position")), help: t("Long less short.") },
  whole("order_size", t("Shares in one order")),
  whole("rate", t("Orders a second")),
  { name: "cash", label: t("Buy only with cash in hand"), kind: "check" },
  { name: "short_selling", label: t("Allow short selling"), kind: "check" },
];

const FEES: FieldSpec[] = [
  { name: "maker", label: t("Maker fee a share"), half: true, help: t("A negative one is a rebate.") },
  { name: "taker", label: t("Taker fee a share"), half: true },
];

export function Terms({ round }: { round: RoundView }) {
  return (
    <div class="columns">
      <section>
        <h3>{t("Round")}</h3>
        <CommandForm
          fields={ROUND}
          initial={asTyped(round.settings)}
          button={t("Save the round")}
          command={(values) => ({ action: "round", ...values })}
        />
        <h3>{t("Fees")}</h3>
        <CommandForm
          fields={FEES}
          initial={asTyped(round.fees)}
          button={t("Save the fees")}
          command={(values) => ({ action: "fees", ...values })}
        />
      </section>
      <section>
        <h3>{t("Each student's limits")}</h3>
        <p class="help">{t("Open orders count as if they were filled.")}</p>
        <CommandForm
          fields={LIMITS}
          initial={asTyped({ short_selling: true, ...round.limits })}
          button={t("Save the limits")}
          command={(values) => ({ action: "limits", short_selling: false, ...values })}
        />
      </section>
    </div>
  );
}
