/** The trading screen. Each panel reads the signals that it needs, so a frame redraws only what changed. */

import { useSignal } from "@preact/signals";
import type { FunctionComponent } from "preact";
import { Blotter } from "../account/Blotter";
import { Positions, Roles } from "../account/Positions";
import { SeatDialog } from "../account/SeatDialog";
import { TradeDialog } from "../account/TradeDialog";
import { Members } from "../book/MemberTag";
import { ClassPanel } from "../classes/ClassPanel";
import { Tenders } from "../classes/Tenders";
import { ClearingLinks, ClearingOnScreen } from "../clearing/OnScreen";
import { t } from "../common/words";
import { Controls } from "../controls/Controls";
import { TeachingLinks, TeachingOnScreen } from "../teaching/OnScreen";
import { Tickets } from "../ticket/Tickets";
import { Banners, Notices } from "./Banners";
import { BookPanel } from "./BookPanel";
import { link } from "./link";
import { hurried } from "./pace";
import { QuoteStrip } from "./QuoteStrip";
import { Charts, OddLotPanel, TapePanel } from "./SidePanels";
import { members, page, seat, symbol, symbolName } from "./state";
import { TopBar } from "./TopBar";
import type { SymbolView } from "./types";

function OfSymbol({ show: Show }: { show: FunctionComponent<{ view: SymbolView }> }) {
  return symbol.value ? <Show view={symbol.value} /> : null;
}

export function Screen() {
  const seatOpen = useSignal(false);
  return (
    <Members.Provider value={members.value}>
      <TopBar>
        {page.instructor && <a href={`/m/${page.code}/console/`}>{t("Console")}</a>}
        <TeachingLinks />
        <ClearingLinks />
        <button type="button" class="icon" aria-label={t("Your seat")} onClick={() => (seatOpen.value = true)}>
          ⚙
        </button>
      </TopBar>
      <Banners />
      <ClearingOnScreen />
      <TeachingOnScreen />
      {symbolName.value ? (
        <Floor />
      ) : (
        <main class="empty">{seat.value ? t("This market has no symbol yet.") : t("Connecting…")}</main>
      )}
      <Tenders />
      <Notices />
      <TradeDialog />
      {seatOpen.value && <SeatDialog onClose={() => (seatOpen.value = false)} />}
    </Members.Provider>
  );
}

function Floor() {
  return (
    <main
      class={`floor ${page.instructor ? "teaching" : ""} ${link.value === "live" ? "" : "stale"} ${hurried.value ? "hurried" : ""}`}
    >
      <OfSymbol show={QuoteStrip} />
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
            <OfSymbol show={Roles} />
            {page.instructor && <Positions />}
          </div>
        </div>
      </div>
      <div class="column right">
        <Charts />
        <OddLotPanel />
        <TapePanel />
      </div>
    </main>
  );
}
