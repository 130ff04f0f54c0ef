/** What a step of a lesson is about: the book, the book with a trader's position, the contracts, or the tape. */

import type { ComponentChildren, VNode } from "preact";
import type { Poll, Slide, Stake } from "../generated/types";
import { BookAtFrame } from "../playback/BookAtFrame";
import { lastFrame } from "../playback/stepping";
import "../styles/lesson-subjects.css";
import { units } from "../text/amounts";
import { count, money } from "../text/format";
import { t } from "../text/translate";
import { Profit } from "../ui/Profit";
import { Term } from "../ui/Term";
import { Contracts } from "./Contracts";
import { NamedTape } from "./NamedTape";

export function Subject({ slide: { act, contracts, stake, tape, plain }, frame }: { slide: Slide; frame: number }) {
  const over = frame >= lastFrame(act);
  if (tape) return <NamedTape tape={tape} revealed={over} />;
  if (contracts) return <Contracts before={contracts[0]} after={over ? contracts[1] : undefined} />;
  return (
    <WithStake stake={stake?.[over ? 1 : 0]}>
      <BookAtFrame act={act} frame={frame} named plain={plain} />
    </WithStake>
  );
}

/** The same, for a question that is put to the class. */
export function PollSubject({
  poll: { act, contracts, stake, tape, live },
  own,
}: {
  poll: Poll;
  own?: ReadonlySet<number>;
}) {
  if (tape) return <NamedTape tape={tape} />;
  if (contracts) return <Contracts before={contracts} />;
  if (!act) return null;
  return (
    <WithStake stake={stake}>
      <BookAtFrame act={act} frame={0} named={!live} own={own} />
    </WithStake>
  );
}

function WithStake({ stake, children }: { stake?: Stake | null; children: VNode }) {
  if (!stake) return children;
  return (
    <div class="book-and-stake">
      {children}
      <Position stake={stake} />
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
