import { page } from "../api/seat";
import type { Balances, Clearing } from "../generated/types";
import { count, signedCount } from "../text/format";
import { t } from "../text/translate";
import type { FieldSpec } from "../ui/forms";
import { Card, History, Table } from "./Card";
import { Instruction } from "./Instruction";
import { cents, NettingPicture } from "./Netting";
import { choicesOf, nameOf } from "./state";

const EVENTS = [
  "netted",
  "settled",
  "failed",
  "fail_delivered",
  "bought_in",
  "defaulted",
  "postponed",
  "settlement_price_fixed",
  "clearing_set",
];

export function Settlement({ view }: { view: Clearing }) {
  return (
    <div class={`desk ${page.instructor ? "" : "aside-first"}`}>
      <div class="pile">
        {view.defaults.map((member) => (
          <p key={member} class="alarm">
            {t("Member {member} is in default, and suspended until it is reinstated.", { member })}
          </p>
        ))}
        {view.fails.length > 0 && <Fails view={view} />}
        <Card
          title={t("Gross against net")}
          help={t("At the close, each member's purchases and sales of a symbol are set off. Only the rest moves.")}
        >
          {view.deliveries.map((delivery, index) => (
            <NettingPicture key={index} delivery={delivery} />
          ))}
          {!view.deliveries.length && <p class="empty">{t("No trade is waiting to settle.")}</p>}
        </Card>
        {page.instructor && <BalancesCard view={view} />}
        <History view={view} events={EVENTS} />
      </div>
      <div class="pile aside">
        {page.instructor ? <Powers view={view} /> : <BalancesCard view={view} />}
        <Card title={t("Settlement cycles")} help={t("In business days: weekends and Toronto holidays do not count.")}>
          <p class="buttons">
            {view.symbols.map(({ symbol, settlement_days }) => (
              <span key={symbol} class="status">{`${symbol} T+${settlement_days}`}</span>
            ))}
          </p>
        </Card>
      </div>
    </div>
  );
}

function BalancesCard({ view }: { view: Clearing }) {
  const isUsed = ({ shares, cash, settled_cash }: Balances) => shares.length || Number(cash) || Number(settled_cash);
  const shown = page.instructor ? view.balances.filter(isUsed) : view.balances;
  return (
    <Card
      title={page.instructor ? t("Balances") : t("Your balances")}
      help={t(
        "Traded counts every trade. Settled is what has really moved; below zero, it is borrowed. Fees are left out.",
      )}
    >
      <Table
        words={page.instructor ? [t("Account"), t("Holding")] : [t("Holding")]}
        numbers={[t("Traded"), t("Settled")]}
      >
        {shown.flatMap(({ account, cash, settled_cash, shares }) =>
          [
            [t("Cash"), cents(cash), cents(settled_cash)],
            ...shares.map(({ symbol, traded, settled }) => [symbol, signedCount(traded), signedCount(settled)]),
          ].map(([holding, traded, settled], index) => (
            <tr key={`${account} ${index}`} class={index && page.instructor ? "continued" : ""}>
              {page.instructor && <td class="wraps">{index ? "" : <b>{nameOf(account)}</b>}</td>}
              <th scope="row">{holding}</th>
              <td class="number">{traded}</td>
              <td class="number">{settled}</td>
            </tr>
          )),
        )}
      </Table>
    </Card>
  );
}

function Fails({ view }: { view: Clearing }) {
  const member: FieldSpec = {
    name: "member",
    label: t("Member"),
    choices: choicesOf(view.fails.map((fail) => fail.member)),
    half: true,
  };
  const symbols = choicesOf(view.fails.map((fail) => fail.symbol));
  return (
    <Card
      title={t("Fails to deliver")}
      help={t("The seller is not paid until the shares come. Delivery is tried again at each settlement.")}
    >
      <Table words={[t("Member"), t("Account"), t("Symbol")]} numbers={[t("Shares owed"), t("Payment withheld")]}>
        {view.fails.map((fail, index) => (
          <tr key={index}>
            <th scope="row">{fail.member}</th>
            <td class="wraps">{nameOf(fail.account)}</td>
            <td>{fail.symbol}</td>
            <td class="number">{count(fail.quantity)}</td>
            <td class="number">{cents(fail.withheld)}</td>
          </tr>
        ))}
      </Table>
      {page.instructor && (
        <Instruction
          fields={[
            member,
            { name: "symbol", label: t("Symbol"), choices: symbols, half: true },
            {
              name: "price",
              label: t("Buy-in price"),
              kind: "decimal",
              placeholder: t("The best ask"),
              help: t("A member who cannot pay the difference from the contract price is in default."),
            },
          ]}
          button={t("Buy in")}
          command={(values) => ({ action: "buy_in", ...values })}
        />
      )}
    </Card>
  );
}

function Powers({ view }: { view: Clearing }) {
  const stopped: FieldSpec[] = [
    { name: "symbol", label: t("Symbol"), choices: choicesOf(view.symbols.map(({ symbol }) => symbol)), half: true },
    { name: "no_fair_market", label: t("It still trades, but has no fair market"), kind: "check" },
  ];
  const around = (field: FieldSpec) => [...stopped.slice(0, 1), { ...field, half: true }, ...stopped.slice(1)];
  return (
    <Card title={t("The clearing house")}>
      <Instruction
        fields={[
          {
            name: "lending",
            label: t("Lend shares and cash"),
            kind: "check",
            help: t("When off, a member whose students sold shares that it does not have fails to deliver."),
          },
        ]}
        initial={{ lending: view.lending }}
        button={t("Save")}
        command={(values) => ({ action: "clearing", lending: false, ...values })}
      />
      <details>
        <summary>{t("Postpone delivery")}</summary>
        <p class="help">{t("For a symbol that is halted or delisted.")}</p>
        <Instruction
          fields={around({ name: "date", label: t("Until"), kind: "date" })}
          button={t("Postpone")}
          command={(values) => ({ action: "postpone", ...values })}
        />
      </details>
      <details>
        <summary>{t("Fix a settlement price")}</summary>
        <p class="help">{t("For a symbol that is halted or delisted.")}</p>
        <Instruction
          fields={around({ name: "price", label: t("Price"), kind: "decimal" })}
          button={t("Fix the price")}
          command={(values) => ({ action: "settlement_price", ...values })}
          warning={() => t("Every unsettled trade in the symbol will settle in cash. This cannot be undone.")}
        />
      </details>
      <details>
        <summary>{t("Declare a default")}</summary>
        <p class="help">{t("For a member with a fail or, with lending off, an overdraft.")}</p>
        <Instruction
          fields={[{ name: "member", label: t("Member's code") }]}
          button={t("Declare the default")}
          command={({ member = "" }) => ({ action: "default", member: String(member).toUpperCase() })}
          warning={() => t("The member is suspended, its orders are cancelled, and the whole class is told.")}
        />
      </details>
    </Card>
  );
}
