import type { SetParticipants } from "../generated/types";
import { CommandForm } from "../live/CommandForm";
import { t } from "../text/translate";

const codesIn = (typed: unknown) =>
  String(typed ?? "")
    .toUpperCase()
    .split(/[\s,;]+/)
    .filter(Boolean);

/** Which members' students may be the DMM or floor brokers under parity. */
export function Participants({ allowed }: { allowed: SetParticipants }) {
  const help = t("Members' codes, with commas between them.");
  return (
    <CommandForm
      key={JSON.stringify(allowed)}
      fields={[
        { name: "dmm", label: t("May be the DMM"), help },
        { name: "floor", label: t("May be floor brokers"), help },
      ]}
      initial={{ dmm: allowed.dmm?.join(", ") ?? "", floor: allowed.floor?.join(", ") ?? "" }}
      button={t("Set the roles")}
      command={({ dmm, floor }) => ({ action: "participants", dmm: codesIn(dmm), floor: codesIn(floor) })}
    />
  );
}
