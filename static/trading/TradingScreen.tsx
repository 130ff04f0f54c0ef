/** The trading screen. Each panel reads the signals that it needs, so a frame redraws only what changed. */

import { useSignal } from "@preact/signals";
import type { FunctionComponent } from "preact";
import { Blotter } from "../account/Blotter";
import { Positions, ProfitStrip, Roles } from "../account/Positions";
import { SeatDialog } from "../account/SeatDialog";
import { TradeDialog } from "../account/TradeDialog";
import { pageData } from "../api/pageData";
import { page } from "../api/seat";
import { Members } from "../book/MemberTag";
import { ClassPanel } from "../classes/ClassPanel";
import { RoleStrip } from "../classes/RoleStrip";
import { Tenders } from "../classes/Tenders";
import { Controls } from "../controls/Controls";
import type { SoloPage, SymbolView } from "../generated/types";
import { Banners, Notices } from "../live/Banners";
import { fastMarket } from "../live/fastMarket";
import { LiveNavigation } from "../live/LiveNavigation";
import { connectionStatus } from "../live/socket";
import { members, seat, symbol, symbolName } from "../live/state";
import { TopBar } from "../live/TopBar";
import { t } from "../text/translate";
import { Tickets } from "../ticket/Tickets";
import { phone, phoneTab } from "../ui/phone";
import { BookPanel } from "./BookPanel";
import { ClearingLinks, ClearingOnScreen } from "./Clearing";
import { Help } from "./Help";
import { PhoneTabs } from "./PhoneTabs";
import { QuoteStrip, SymbolFacts } from "./QuoteStrip";
import { Charts, OddLotPanel, TapePanel } from "./SidePanels";
import { TeachingLinks, TeachingOnScreen } from "./Teaching";

// Only a market that is traded alone has a page to go back to.
const { back, unmarked } = pageData<Partial<SoloPage>>();

function OfSymbol({ show: Show }: { show: FunctionComponent<{ view: SymbolView }> }) {
  return symbol.value ? <Show view={symbol.value} /> : null;
}

export function TradingScreen() {
  const seatOpen = useSignal(false);
  const helpOpen = useSignal(false);
  return (
    <Members.Provider value={members.value}>
      <TopBar>
        {back && <a href={back}>{t("Leave")}</a>}
        {!page.instructor && <TeachingLinks />}
        {!page.instructor && <ClearingLinks />}
        <button type="button" class="plain" onClick={() => (helpOpen.value = true)}>
          {t("Help")}
        </button>
        <button type="button" class="icon" aria-label={t("Your seat")} onClick={() => (seatOpen.value = true)}>
          ⚙
        </button>
      </TopBar>
      <LiveNavigation />
      <Banners>{unmarked && <p class="banner">{t("This is practice. It has no mark.")}</p>}</Banners>
      <RoleStrip />
      <ClearingOnScreen />
      <TeachingOnScreen />
      {symbolName.value ? (
        <Panels />
      ) : (
        <main class="empty">{seat.value ? t("This market has no symbol yet.") : t("Connecting…")}</main>
      )}
      <Tenders />
      {!(phone.value && symbolName.value) && <Notices />}
      <TradeDialog />
      {seatOpen.value && <SeatDialog onClose={() => (seatOpen.value = false)} />}
      {helpOpen.value && <Help onClose={() => (helpOpen.value = false)} />}
    </Members.Provider>
  );
}

function Panels() {
  return (
    <main
      class={`trading-screen ${page.instructor ? "teaching" : ""} ${connectionStatus.value === "live" ? "" : "stale"} ${fastMarket.value ? "fast-market" : ""}`}
      data-tab={phoneTab.value}
    >
      <OfSymbol show={QuoteStrip} />
      {phone.value && <OfSymbol show={ProfitStrip} />}
      {phone.value && <Notices />}
      <div class="column left">
        <Tickets />
        {page.instructor ? <Controls /> : <ClassPanel />}
        {!page.instructor && <Positions />}
      </div>
      <div class="column centre">
        <OfSymbol show={BookPanel} />
        <div class="beside">
          <Blotter />
          <div class="stack">
            {page.instructor && <Positions />}
            <OfSymbol show={Roles} />
          </div>
        </div>
      </div>
      <div class="column right">
        <Charts />
        <OddLotPanel />
        {phone.value && <OfSymbol show={SymbolFacts} />}
        <TapePanel />
      </div>
      {phone.value && <PhoneTabs />}
    </main>
  );
}
