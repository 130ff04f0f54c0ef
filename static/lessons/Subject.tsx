/** What a step of a lesson is about: the book, the book with a trader's position, or the contracts. */

import type { ComponentChildren } from "preact";
import type { Slide, Stake } from "../generated/types";
import { BookAtFrame } from "../playback/BookAtFrame";
import { lastFrame } from "../playback/stepping";
import { units } from "../text/amounts";
import { count, money } from "../text/format";
import { t } from "../text/translate";
import { Profit } from "../ui/Profit";
import { Term } from "../ui/Term";
import { Contracts } from "./Contracts";

export function Subject({ slide: { act, contracts, stake }, frame }: { slide: Slide; frame: number }) {
  const over = frame >= lastFrame(act);
  if (contracts) return <Contracts before={contracts[0]} after={over ? contracts[1] : undefined} />;
  const book = <BookAtFrame act={act} frame={frame} named />;
  if (!stake) return book;
  return (
    <div class="book-and-stake">
      {book}
      <Position stake={stake[over ? 1 : 0]} />
    </div>
  );
}

function Position({ stake }: { stake: Stake }) {
  const figures: [ComponentChildren, ComponentChildren][] = [
    [<Term key="position" name="position" />, count(stake.shares)],
    [t("Worth"), money(stake.shares_value)],
    [t("Cash"), money(stake.cash)],
    [<Term key="profit" name="profit" />, <Profit key="amount" amount={units(stake.profit)} />],
  ];
  return (
    <section class="panel stake" aria-label={t("Position")}>
      <h2>{stake.trader}</h2>
      <dl>
        {figures.map(([label, figure], index) => (
          <div key={index}>
            <dt>{label}</dt>
            <dd>{figure}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}
