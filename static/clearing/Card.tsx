import type { ComponentChildren } from "preact";
import type { Clearing } from "../generated/types";
import { day } from "../text/format";
import { t } from "../text/translate";

export function Card({ title, help, children }: { title: string; help?: string; children: ComponentChildren }) {
  return (
    <section class="card" aria-label={title}>
      <header>
        <h2>{title}</h2>
        {help && <p class="help">{help}</p>}
      </header>
      {children}
    </section>
  );
}

interface TableProps {
  words: string[];
  numbers?: string[];
  after?: string[];
  children: ComponentChildren;
}

/** The column headings are `words`, then `numbers` (aligned right), then `after`. */
export function Table({ words, numbers = [], after = [], children }: TableProps) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
    <div class="scrolls" tabIndex={0}>
      <table>
        <thead>
          <tr>
            {[...words, ...numbers, ...after].map((heading) => (
              <th key={heading} scope="col" class={numbers.includes(heading) ? "number" : ""}>
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </div>
  );
}

/** What the clearing house has done of these kinds, newest first. */
export function History({ view, events }: { view: Clearing; events: string[] }) {
  const records = view.records.filter(({ event }) => events.includes(event));
  if (!records.length) return null;
  return (
    <Card title={t("What happened, and why")}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <ol class="history scrolls" tabIndex={0}>
        {records.map(({ date, why }, index) => (
          <li key={records.length - index}>
            <time dateTime={date}>{day(date)}</time> <span>{why}</span>
          </li>
        ))}
      </ol>
    </Card>
  );
}
