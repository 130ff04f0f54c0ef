import type { SymbolView, VenueView } from "../generated/types";
import { phaseOf, rulesName } from "../rules/labels";
import { decimalsOf, price } from "../text/format";
import { t } from "../text/translate";

/** Above each lane of the ladder: the venue, its rules, and what its phase allows. */
export function VenueHeads({ view, venues }: { view: SymbolView; venues: VenueView[] }) {
  return (
    <div class="venue-heads">
      {view.books.map((book) => {
        const venue = venues.find(({ name }) => name === book.venue);
        const [phase, allows] = phaseOf(book, view);
        const [least = 0, most = 0] = venue?.rules.delay_ms ?? [];
        const notes = [
          venue && rulesName(venue),
          venue && !venue.rules.protected && t("unprotected"),
          most > 0 && t("speed bump {range} ms", { range: least === most ? most : `${least}–${most}` }),
          view.books.length > 1 && book.last && t("last {price}", { price: price(book.last, decimalsOf(view)) }),
        ];
        return (
          <div key={book.venue} class={`venue-head ${book.phase}`} data-venue={book.venue}>
            <p>
              <b>{book.venue}</b> <span class="notes">· {notes.filter(Boolean).join(" · ")}</span>
            </p>
            <p class="phase" role="status">
              <b>{phase}</b> <span>{allows}</span>
            </p>
          </div>
        );
      })}
    </div>
  );
}
