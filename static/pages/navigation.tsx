/** For someone signed in, on the pages that have the site's top bar. */

import { render } from "preact";
import { pageData } from "../api/pageData";
import type { MarketPage } from "../generated/types";
import { lastMarket } from "../live/Navigation";
import { PolledNavigation } from "../live/PolledNavigation";

const page = pageData<Partial<MarketPage>>();
const aboutLessons = /^\/(lessons|sandbox|compare)\//.test(location.pathname);
const code = page.instructor ? page.code : aboutLessons ? lastMarket() : null;

if (code) render(<PolledNavigation code={code} />, document.getElementById("navigation") as HTMLElement);
