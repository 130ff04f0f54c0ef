import type { SymbolView } from "../generated/types";
import { CommandForm } from "../live/CommandForm";
import { sendOrWarn } from "../live/socket";
import { classView, members } from "../live/state";
import { PARTICIPATION, ROLES } from "../rules/labels";
import { t, tAs } from "../text/translate";
import type { Choices, FieldSpec } from "../ui/forms";
import { ListSymbol } from "./ListSymbol";

const AWAY: FieldSpec[] = [
  { name: "bid", label: t("Away bid"), kind: "decimal", half: true },
  { name: "ask", label: t("Away ask"), kind: "decimal", half: true },
  { name: "bid_size", label: t("Bid size"), kind: "whole", half: true },
  { name: "ask_size", label: t("Ask size"), kind: "whole", half: true },
];

export function SymbolControls({ view }: { view: SymbolView }) {
  const { symbol } = view;
  const awayBot = classView.value?.bots.find((bot) => bot.kind === "away" && bot.symbol === symbol);
  const toggleAwayBot = () =>
    sendOrWarn(
      awayBot
        ? { action: "remove_bot", name: awayBot.name }
        : { action: "bot", name: `${symbol}-away`, kind: "away", symbol },
    );
  const holders: Choices = [["", t("The house")], ...members.value.map((code): [string, string] => [code, code])];
  const choose = (label: string, value: string, choices: Choices, command: (value: string) => object) => (
    <label class="field">
      {label}
      <select value={value} onChange={(event) => sendOrWarn(command(event.currentTarget.value))}>
        {choices.map(([choice, text]) => (
          <option key={choice} value={choice}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
  return (
    <>
      <h3>{t("Away quote")}</h3>
      <p class="help">{t("It stands for protected markets that are not simulated. Nothing trades against it.")}</p>
      <CommandForm
        key={symbol}
        fields={AWAY}
        button={t("Set the away quote")}
        command={(values) => ({ action: "away", symbol, ...values })}
      >
        <button type="button" aria-pressed={Boolean(awayBot)} onClick={toggleAwayBot}>
          {awayBot ? t("Stop the bot") : t("Let a bot move it")}
        </button>
      </CommandForm>
      <h3>{t("Roles and limits")}</h3>
      <div class="fields">
        {view.roles.map(({ role, member }) =>
          choose(ROLES[role], member ?? "", holders, (code) => ({
            action: "assign",
            symbol,
            role: role.toLowerCase(),
            member: code || null,
          })),
        )}
        {view.roles.some(({ role }) => role === "MAKER") &&
          choose(t("Participation"), view.participation, PARTICIPATION, (participation) => ({
            action: "participate",
            symbol,
            participation,
          }))}
      </div>
      <CommandForm
        key={`settings ${symbol}`}
        fields={[
          { name: "mgf", label: t("MGF"), kind: "whole", half: true },
          {
            name: "freeze_percent",
            label: t("Freeze limit (%)"),
            kind: "decimal",
            half: true,
            placeholder: tAs("no limit", "None"),
          },
          { name: "auction", label: t("Opening auction"), kind: "check" },
        ]}
        initial={{ mgf: String(view.mgf), freeze_percent: view.freeze_percent ?? "", auction: view.auction }}
        button={t("Save")}
        command={(values) => ({ action: "tune", symbol, auction: false, ...values })}
      />
      <details>
        <summary>{t("List a symbol")}</summary>
        <ListSymbol />
      </details>
      {view.status === "listed" && (
        <details>
          <summary>{t("Delist")}</summary>
          <CommandForm
            fields={[]}
            button={t("Delist {symbol}", { symbol })}
            command={() => ({ action: "delist", symbol })}
            warnings={() => [t("After its next close, all its orders are cancelled and it never trades again.")]}
          />
        </details>
      )}
    </>
  );
}
