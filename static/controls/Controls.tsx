import { useSignal } from "@preact/signals";
import { symbol } from "../live/state";
import { t } from "../text/translate";
import { Tabs } from "../ui/Tabs";
import { People, Rulings } from "./People";
import { RuleControls } from "./RuleControls";
import { FreezeReviews, SessionControls } from "./SessionControls";
import { SymbolControls } from "./SymbolControls";

function ChosenSymbol() {
  return symbol.value ? <SymbolControls view={symbol.value} /> : null;
}

const PANELS = {
  session: [t("Session"), SessionControls],
  rules: [t("Rules"), RuleControls],
  symbol: [t("Symbol"), ChosenSymbol],
  people: [t("People"), People],
} as const;
type Tab = keyof typeof PANELS;

/** The instructor's controls. What waits for a decision stays on top, whichever tab is open. */
export function Controls() {
  const tab = useSignal<Tab>("session");
  const tabs = Object.entries(PANELS).map(([name, [label]]): [Tab, string] => [name as Tab, label]);
  const Panel = PANELS[tab.value][1];
  return (
    <section class="panel controls" aria-label={t("Instructor's controls")}>
      <Tabs label={t("Instructor's controls")} tabs={tabs} chosen={tab.value} onChoose={(name) => (tab.value = name)} />
      <div class="scrolls">
        <FreezeReviews />
        <Rulings />
        <Panel />
      </div>
    </section>
  );
}
