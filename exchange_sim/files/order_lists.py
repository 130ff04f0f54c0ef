"""Reads an order list, which is a table with one command in each row, as a scenario."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from ..engine.commands import Amend, Cancel, Entered
from ..engine.prices import decimal_text
from ..engine.rules import RULE_SETS
from ..engine.symbols import Symbol
from ..language import say
from ..views.plain import plain
from . import order_words as words
from . import scalars
from .cells import USUAL, Bounds
from .columns import Numbers, number_columns
from .errors import FieldError, FileError
from .fields import read_choice
from .scenarios import ACTIONS, Scenario, read_scenario
from .tables import Table, as_heading, read_table

MOST_SYMBOLS = 1_000
USUAL_CLOSE = Symbol("XYZ").previous_close
KINDS = {
    action: ACTIONS[action]
    for action in (
        *("order", "amend", "cancel", "cross", "intent", "distribution", "away"),
        *("halt", "open", "review", "closing", "close", "next_day"),
        *("split", "dividend", "stock_dividend", "cash_merger"),
    )
}
# A cross's `related` leg has several fields, so it does not fit in a cell.
FIELDS = [name for kind in KINDS.values() for name in kind.__struct_fields__ if name not in ("related", "connection")]
COLUMNS = words.COLUMNS | {name: words.COLUMNS.get(name, ()) for name in FIELDS}
ENTRIES = {action for action, kind in KINDS.items() if issubclass(kind, Entered)}
USED = {action: {*kind.__struct_fields__, "action", "note"} for action, kind in KINDS.items()}
NUMBERS = number_columns(KINDS.values()) | {"previous_close": False}


class OrderList(NamedTuple):
    """A parsed order list. `given` is the same list as the plain data of a scenario file."""

    scenario: Scenario
    given: dict[str, Any]

    def document(self) -> dict[str, Any]:
        """Returns the list as a scenario document, with each value in its standard spelling."""
        steps = [
            {key: value for key, value in plain(step.command).items() if key in row or key == "at"}
            | ({"note": step.note} if step.note else {})
            for step, row in zip(self.scenario.steps, self.given["steps"], strict=True)
        ]
        return self.given | {"steps": steps}


def read_order_list(
    data: bytes, name: str, read: Callable[[object], Scenario] = read_scenario, most: Bounds = USUAL
) -> OrderList:
    """Reads an order list. `read` turns its plain data into a scenario, and may apply further limits."""
    table = _with_members(read_table(data, name, COLUMNS, most))
    table.refuse_unknown(COLUMNS)
    if not table.rows:
        raise FileError(name, say("has no rows under its header"))
    if "action" not in table.headings:
        table.require("side", "quantity")
    rows = _Rows(table)
    given = rows.document()
    try:
        return OrderList(read(given), given)
    except FieldError as fault:
        raise rows.error(fault) from None


def _with_members(table: Table) -> Table:
    """A member is also called a participant, so that column holds members unless it holds only parity's roles."""
    named = {as_heading(row.values["participant"]) for row in table.rows if "participant" in row.values}
    if "member" in table.headings or named <= words.PARTICIPANTS.keys():
        return table

    def renamed(values: dict[str, str]) -> dict[str, str]:
        return {"member" if column == "participant" else column: text for column, text in values.items()}

    rows = [row._replace(values=renamed(row.values)) for row in table.rows]
    return replace(table, headings=renamed(table.headings), rows=rows)


class _Rows:
    def __init__(self, table: Table) -> None:
        self.table = table
        self.steps: list[dict[str, str]] = []
        # The row on which each symbol and venue first appears, and each previous close with its row.
        self.symbols: dict[str, int] = {}
        self.venues: dict[str, int] = {}
        self.closes: dict[str, tuple[int, int]] = {}
        self.entered: dict[str, dict[str, str]] = {}
        self.ids: dict[str, str] = {}
        self.traders: dict[str, str] = {}
        self.start: int | None = None
        # A list repeats the same few words, names and prices.
        self._as_heading, self._as_name = cache(as_heading), cache(lambda name: " ".join(name.upper().split()))
        self._named = [column for column in ("symbol", "venue", "member") if column in table.headings]
        numbers = Numbers(table, NUMBERS)
        for row in table.rows:
            try:
                self.steps.append(self._step(numbers.disambiguated(row), row.number))
            except FieldError as fault:
                raise table.error(row.number, fault.field, fault.cause) from None

    def document(self) -> dict[str, Any]:
        names = list(self.symbols) or ["XYZ"]
        closes = {name or names[0]: close for name, (close, _) in self.closes.items()}
        symbols = [{"symbol": name, "previous_close": decimal_text(closes.get(name, USUAL_CLOSE))} for name in names]
        venues = {name: name.lower() if name.lower() in RULE_SETS else "tsx" for name in self.venues}
        return {**({"venues": venues} if venues else {"rules": "tsx"}), "symbols": symbols, "steps": self.steps}

    def error(self, fault: FieldError) -> FileError:
        table = self.table
        match fault.path:
            case ("steps", int(index), *_):
                return table.error(table.rows[index].number, fault.field, fault.cause)
            case ("symbols", int(index), *_):
                name = list(self.symbols or [""])[index]
                close = self.closes.get(name, self.closes.get("")) if fault.field == "previous_close" else None
                return table.error(close[1] if close else self.symbols[name], fault.field, fault.cause)
            case ("venues", str(name), *_) if name in self.venues:
                return table.error(self.venues[name], "venue", fault.cause)
        return FileError(table.name, fault.cause, field=fault.field)

    def _step(self, values: dict[str, str], number: int) -> dict[str, str]:
        _translate(values, self._as_heading)
        self._name(values, number)
        try:
            if (column := "previous_close") in values:
                self._note_close(values, number)
            if (column := "at") in values:
                self._time(values)
            action = read_choice(values[column], KINDS) if (column := "action") in values else "order"
        except FieldError as fault:
            raise fault.under(column) from None
        kind, earlier = KINDS[action], {}
        if action in ENTRIES:
            if "id" not in self.table.headings:
                values["id"] = str(len(self.steps) + 1)
            name = values.get("id", "")
            self.entered.setdefault(name, values)
            self.ids.setdefault(name.casefold(), name)
        elif kind in (Amend, Cancel) and "id" in values:
            if values["id"] not in self.entered:
                values["id"] = self.ids.get(values["id"].casefold(), values["id"])
            earlier = self.entered.get(values["id"], {})
        # A cell that the action does not use is allowed if it says "no" or repeats the original order, because people
        # fill a column all the way down, or copy an order's row to cancel it.
        used = USED[action]
        for column in () if used.issuperset(values) else [column for column in values if column not in used]:
            if (text := values.pop(column)).lower() not in scalars.NO - {"0"} and text != earlier.get(column):
                raise FieldError(say("has no meaning for the action '{action}'; empty it", action=action), (column,))
        return values

    def _name(self, values: dict[str, str], number: int) -> None:
        """Unifies the letter case of names.

        If "a" and "A" were two members, broker priority would change the trades.
        """
        for column in self._named:
            if column in values:
                values[column] = self._as_name(values[column])
        if trader := values.get("trader"):
            values["trader"] = self.traders.setdefault(" ".join(trader.casefold().split()), trader)
        if "symbol" in values:
            self.symbols.setdefault(values["symbol"], number)
        if "venue" in values:
            self.venues.setdefault(values["venue"], number)
        if len(self.symbols) > MOST_SYMBOLS:
            raise FieldError(say("may number at most {most} here", most=MOST_SYMBOLS), ("symbol",))

    def _note_close(self, values: dict[str, str], number: int) -> None:
        close = scalars.read_price(values.pop("previous_close"))
        earlier, row = self.closes.setdefault(values.get("symbol", ""), (close, number))
        if close != earlier:
            raise FieldError(say("differs from the one on row {row}", row=str(row)))

    def _time(self, values: dict[str, str]) -> None:
        """Converts a time of day into milliseconds since the first time of day in the list."""
        if ":" in values["at"] or "h" in values["at"]:
            time = scalars.read_time(values["at"])
            at = ((time.hour * 60 + time.minute) * 60 + time.second) * 1_000 + time.microsecond // 1_000
            self.start = at if self.start is None else self.start
            values["at"] = str(at - self.start)


def _translate(values: dict[str, str], heading: Callable[[str], str]) -> None:
    """Replaces the words used in brokers' and French spreadsheets with those of a scenario file."""
    price = heading(values.get("price", ""))
    if not words.CLOSING_TYPES.keys().isdisjoint(
        (price, heading(values.get("type", "")), heading(values.get("duration", "")))
    ):
        _translate_closing(values, heading)
    if "action" in values and (side := words.SIDES.get(heading(values["action"]))):
        if words.SIDES.get(heading(values.setdefault("side", side))) != side:
            raise FieldError(say("contradicts the action"), ("side",))
        del values["action"]
    for column, meanings in words.VALUES.items():
        if column in values:
            values[column] = meanings.get(heading(values[column]), values[column])
    if values.get("side") == words.SHORT_SALE:
        values |= {"side": "sell", "short": "true"}
    if words.TYPES.get(price) == "market" and values.get("action", "order") == "order":
        del values["price"]
    if text := values.pop("type", ""):
        if (kind := words.TYPES.get(heading(text))) is None:
            choices = "limit, market"
            raise FieldError(
                say("{text} is not one of: {choices}", text=scalars.shown(text), choices=choices), ("type",)
            )
        if values.get("action", "order") == "order" and (kind == "limit") != ("price" in values):
            raise FieldError(say("a limit order has a price, and a market order has none"), ("price",))


def _translate_closing(values: dict[str, str], heading: Callable[[str], str]) -> None:
    """MOC and LOC are a type and a duration at once. Either may stand in either column, and MOC in place of a price."""
    cells = {column: heading(values[column]) for column in ("type", "duration", "price") if column in values}
    named = {column: words.CLOSING_TYPES[cell] for column, cell in cells.items() if cell in words.CLOSING_TYPES}
    kind = next(iter(named.values()))
    # A broker's list gives such an order the duration "day".
    for column, meanings in (("type", words.TYPES), ("duration", words.VALUES["duration"])):
        if column in cells and named.get(column, meanings.get(cells[column])) not in (kind, "close", "day"):
            raise FieldError(say("contradicts an order for the close"), (column,))
    if "price" in named:
        del values["price"]
    values |= {"type": kind, "duration": "close"}
