import { page } from "../api/seat";
import type { Clearing } from "../generated/types";
import { day } from "../text/format";
import { t } from "../text/translate";
import type { FieldSpec } from "../ui/forms";
import { actionFields } from "./actionFields";
import { Card, History } from "./Card";
import { Instruction } from "./Instruction";
import { errorMessage, instruct, listedSymbols } from "./state";

const EVENTS = ["action_announced", "action_withdrawn", "action_took_effect", "contract_adjusted"];
const TIMING: FieldSpec[] = [
  { name: "ex_date", label: t("Ex-date"), kind: "date", help: t("Left empty, it takes effect at once.") },
  {
    name: "adjust",
    label: t("As the adjustment committee"),
    choices: [
      ["", t("Follow rule A-902")],
      ["true", t("Adjust contracts in any case")],
      ["false", t("Do not adjust contracts")],
    ],
  },
];

export function Actions({ view }: { view: Clearing }) {
  async function withdraw(number: number) {
    errorMessage.value = (await instruct({ action: "withdraw_action", number }))?.why ?? "";
  }
  return (
    <div class={page.instructor ? "desk" : ""}>
      <div class="pile">
        <Card
          title={t("Today and ahead")}
          help={t(
            "On the ex-date, positions and prices are adjusted and open orders are cancelled. Short sellers pay what holders get.",
          )}
        >
          {view.actions.map(({ number, ex_date, what }, index) => (
            <div key={index} class="action">
              <span class={`status ${number ? "marked" : "settled"}`}>
                {number && ex_date ? t("Ex-date {date}", { date: day(ex_date) }) : t("In effect today")}
              </span>
              <b>{what}</b>
              {page.instructor && number && (
                <button type="button" onClick={() => withdraw(number)}>
                  {t("Withdraw")}
                </button>
              )}
            </div>
          ))}
          {!view.actions.length && <p class="empty">{t("No corporate action is announced.")}</p>}
        </Card>
        <History view={view} events={EVENTS} />
      </div>
      {page.instructor && (
        <div class="pile aside">
          <Card title={t("Announce an action")}>
            <Instruction
              fields={(values) => [
                { name: "symbol", label: t("Symbol"), choices: listedSymbols(view) },
                ...actionFields(values),
                ...TIMING,
              ]}
              button={t("Announce")}
              command={(values) => values}
              warning={({ ex_date }) =>
                !ex_date || ex_date === view.date ? t("It takes effect at once, and cannot be undone.") : null
              }
            />
          </Card>
        </div>
      )}
    </div>
  );
}
