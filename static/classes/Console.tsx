/** The instructor's console: the class on one side, and what can be done to it on the other. */

import { useSignal } from "@preact/signals";
import { Members } from "../book/MemberTag";
import { VenueHeads } from "../book/VenueHeads";
import { People, Rulings } from "../controls/People";
import { FreezeReviews, SessionControls } from "../controls/SessionControls";
import { Banners, Notices } from "../live/Banners";
import { LiveNavigation } from "../live/LiveNavigation";
import { header, members, symbol } from "../live/state";
import { TopBar } from "../live/TopBar";
import { t } from "../text/translate";
import { Tabs } from "../ui/Tabs";
import { AlertsPanel, useLiveAlerts } from "./AlertsPanel";
import { Bots } from "./Bots";
import { Bulletins } from "./Bulletins";
import { Invitation } from "./Invitation";
import { Leaderboard } from "./Leaderboard";
import { PollPanel } from "./OpenPoll";
import { Recordings } from "./Recordings";
import { RoleStrip } from "./RoleStrip";
import { RoundControls } from "./RoundControls";
import { Symbols } from "./Symbols";
import { Terms } from "./Terms";

function Session() {
  return (
    <>
      {symbol.value && <VenueHeads view={symbol.value} venues={header.value?.venues ?? []} />}
      <SessionControls />
    </>
  );
}

const PANELS = {
  invite: [t("Invite"), Invitation],
  bulletins: [t("News and tenders"), Bulletins],
  poll: [t("Poll"), PollPanel],
  session: [t("Session"), Session],
  symbols: [t("Symbols"), Symbols],
  bots: [t("Bots"), Bots],
  recordings: [t("Real order flow"), Recordings],
  terms: [t("Limits and fees"), () => header.value && <Terms round={header.value.round} />],
} as const;
type Tab = keyof typeof PANELS | "alerts";

export function Console() {
  return (
    <Members.Provider value={members.value}>
      <TopBar />
      <LiveNavigation />
      <Banners />
      <RoleStrip />
      {header.value ? (
        <main class="console">
          <Desk />
          <div class="column">
            <section class="panel round" aria-label={t("Round")}>
              <div class="padded">
                <FreezeReviews />
                <Rulings />
                <RoundControls round={header.value.round} />
              </div>
            </section>
            <Students />
          </div>
        </main>
      ) : (
        <main class="empty">{t("Connecting…")}</main>
      )}
      <Notices />
    </Members.Provider>
  );
}

function Desk() {
  const tab = useSignal<Tab>("invite");
  const [alerts, open] = useLiveAlerts();
  const tabs = Object.entries(PANELS).map(([name, [label]]): [Tab, string, number?] => [name as Tab, label]);
  tabs.push(["alerts", t("Alerts"), open]);
  return (
    <section class="panel console-desk" aria-label={t("Console")}>
      <Tabs label={t("Console")} tabs={tabs} chosen={tab.value} onChoose={(name) => (tab.value = name)} />
      {/* All stay mounted, so that half-written news survives a look at another tab. */}
      {Object.entries(PANELS).map(([name, [, Panel]]) => (
        <div key={name} class={`scrolls padded ${name}`} hidden={name !== tab.value}>
          <Panel />
        </div>
      ))}
      {tab.value === "alerts" && <AlertsPanel alerts={alerts} />}
    </section>
  );
}

function Students() {
  const tab = useSignal<"students" | "leaderboard">("students");
  return (
    <section class="panel students" aria-label={t("Students")}>
      <Tabs
        label={t("Students")}
        tabs={[
          ["students", t("Students")],
          ["leaderboard", t("Leaderboard")],
        ]}
        chosen={tab.value}
        onChoose={(name) => (tab.value = name)}
      />
      <div class={`scrolls ${tab.value === "students" ? "padded" : ""}`}>
        {tab.value === "students" ? <People /> : <Leaderboard />}
      </div>
    </section>
  );
}
