import { useSignal } from "@preact/signals";
import { RequestCard } from "../account/RequestCard";
import { MemberTag } from "../book/MemberTag";
import { CommandForm } from "../live/CommandForm";
import { nameOfAccount, roster } from "../live/roster";
import { sendOrWarn } from "../live/socket";
import { classView, members } from "../live/state";
import { units } from "../text/amounts";
import { count, signedCount } from "../text/format";
import { t } from "../text/translate";
import { Dialog } from "../ui/Dialog";
import { Profit } from "../ui/Profit";

interface Target {
  name: string;
  who: { trader: string } | { member: string };
}

export function People() {
  const suspending = useSignal<Target | null>(null);
  const view = classView.value;
  if (!view) return null;
  const students = roster.value
    .filter(({ instructor }) => !instructor)
    .sort((one, other) => Number(other.present) - Number(one.present));
  const access = (target: Target, suspended: boolean) => (
    <button
      type="button"
      class={suspended ? "primary" : ""}
      aria-label={suspended ? t("Reinstate {name}", { name: target.name }) : t("Suspend {name}", { name: target.name })}
      onClick={suspended ? () => sendOrWarn({ action: "reinstate", ...target.who }) : () => (suspending.value = target)}
    >
      {suspended ? t("Reinstate") : t("Suspend")}
    </button>
  );
  return (
    <>
      {!students.length && <p class="empty">{t("Nobody has joined yet.")}</p>}
      <ul class="people">
        {students.map(({ account, name, member, present }) => {
          const seen = view.accounts.find((one) => one.account === account);
          const held = seen?.holdings
            .filter(({ shares }) => shares)
            .map(({ symbol, shares }) => `${signedCount(shares)} ${symbol}`);
          return (
            <li key={account}>
              <span class="who">
                <b>{name}</b> <MemberTag member={member} />
              </span>
              <Profit amount={units(seen?.profit ?? "0")} />
              {access({ name, who: { trader: account } }, view.suspended_traders.includes(account))}
              <small>
                <span class={`connection ${seen?.connected ? "live" : ""}`}>
                  {seen?.connected ? t("Connected") : present ? t("Away") : t("Absent")}
                </span>{" "}
                · {[`${t("Open orders")} ${count(seen?.open_orders ?? 0)}`, ...(held ?? [])].join(" · ")}
              </small>
            </li>
          );
        })}
      </ul>
      <details>
        <summary>{t("Members")}</summary>
        <ul class="people">
          {members.value.map((member) => (
            <li key={member}>
              <span class="who">
                <MemberTag member={member} />
              </span>
              {access({ name: member, who: { member } }, view.suspended_members.includes(member))}
            </li>
          ))}
        </ul>
      </details>
      {suspending.value && <Suspend target={suspending.value} onClose={() => (suspending.value = null)} />}
    </>
  );
}

function Suspend({ target, onClose }: { target: Target; onClose: () => void }) {
  return (
    <Dialog title={t("Suspend {name}", { name: target.name })} onClose={onClose}>
      <CommandForm
        fields={[{ name: "cancel", label: t("Also cancel their open orders"), kind: "check" }]}
        initial={{ cancel: true }}
        button={t("Suspend")}
        command={(values) => ({ action: "suspend", ...target.who, ...values })}
        onDone={onClose}
      />
    </Dialog>
  );
}

/** Requests to cancel or correct a trade. The instructor can rule on any of them. */
export function Rulings() {
  return (
    <>
      {classView.value?.disputes.map(({ request, by, buyer, seller }) => {
        const names = { by: nameOfAccount(by), buyer: nameOfAccount(buyer), seller: nameOfAccount(seller) };
        return (
          <RequestCard
            key={request.trade}
            request={request}
            parties={t("{buyer} bought from {seller}; {by} asks.", names)}
          />
        );
      })}
    </>
  );
}
