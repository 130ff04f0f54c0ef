/** For someone signed in, on the pages that have the site's top bar. */

import { render } from "preact";
import { pageData } from "../api/pageData";
import type { MarketPage } from "../generated/types";
import { lastMarket } from "../live/lastMarket";
import { PolledNavigation } from "../live/PolledNavigation";

const page = pageData<Partial<MarketPage>>();
const aboutLessons = /^\/(lessons|sandbox|compare)\//.test(location.pathname);

function MarketNavigation() {
  const code = page.instructor ? page.code : aboutLessons ? lastMarket.value : null;
  return code ? <PolledNavigation key={code} code={code} /> : null;
}

render(<MarketNavigation />, document.getElementById("navigation") as HTMLElement);
