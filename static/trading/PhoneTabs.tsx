import { signal } from "@preact/signals";
import { page } from "../api/seat";
import { bulletin, openOrders, standing } from "../live/state";
import { t, tAs } from "../text/translate";
import { Tabs } from "../ui/Tabs";

type Tab = "trade" | "orders" | "position" | "market" | "class";

/** The style sheet hides the other tabs' panels, so they keep what was typed in them. */
export const phoneTab = signal<Tab>("trade");

export function PhoneTabs() {
  const requests = standing.value?.requests.length ?? 0;
  const tabs: [Tab, string, number?][] = [
    ["trade", tAs("a tab", "Trade")],
    ["orders", t("Orders"), openOrders.value.length + requests],
    ["position", t("Position")],
    ["market", tAs("a tab", "Market")],
    page.instructor ? ["class", tAs("a tab", "Controls")] : ["class", t("Class"), bulletin.value.news.length],
  ];
  return <Tabs label={t("Panels")} tabs={tabs} chosen={phoneTab.value} onChoose={(tab) => (phoneTab.value = tab)} />;
}
