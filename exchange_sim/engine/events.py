"""Everything that a market can answer. Events hold facts; sentences are made elsewhere."""

import datetime as dt
from typing import Literal

from msgspec import Struct

from .clock import Clock
from .commands import Away, Delayable, Entered
from .prices import Price
from .rules import RuleSet
from .symbols import Symbol
from .trades import Trade
from .vocabulary import Cause, Facts, Phase, Reason


class Happening(Struct, frozen=True, gc=False, omit_defaults=True, tag_field="event"):
    pass


class Accepted(Happening, frozen=True, tag="accepted"):
    terms: Entered
    symbol: str
    venue: str


class Rejected(Happening, frozen=True, tag="rejected"):
    action: str
    id: str | None
    reason: Reason
    field: str
    case: str
    facts: Facts


class Delayed(Happening, frozen=True, tag="delayed"):
    """A message entered the speed bump."""

    message: Delayable
    symbol: str
    venue: str
    until: int


class Booked(Happening, frozen=True, tag="booked"):
    """An order, or a new slice of an iceberg, took a place at the back of a queue."""

    id: str
    price: Price | None
    quantity: int
    book: Literal["displayed", "odd_lots", "dark", "stops", "intents"]


class Amended(Happening, frozen=True, tag="amended"):
    id: str
    quantity: int
    price: Price | None
    kept_place: bool


class Repriced(Happening, frozen=True, tag="repriced"):
    """The exchange gave an order a new limit."""

    id: str
    price: Price
    cause: Literal["tick_limit", "last_fill", "protection", "opening"]


class Cancelled(Happening, frozen=True, tag="cancelled"):
    """`quantity` was taken off and `left` is still open. `other` is the order met in a self-trade."""

    id: str
    quantity: int
    cause: Cause
    left: int = 0
    other: str | None = None


class Triggered(Happening, frozen=True, tag="triggered"):
    id: str
    stop: Price
    last_sale: Price


class Lifted(Happening, frozen=True, tag="lifted"):
    """An order still reached the other side as trading began. It left its queue, to come in as an incoming order."""

    id: str


class Placed(Happening, frozen=True, tag="placed"):
    """The part of a wide distribution that is placed off the exchange."""

    id: str
    quantity: int
    price: Price


class Frozen(Happening, frozen=True, tag="frozen"):
    """An order's next trade, at `price`, lay too far from `reference`."""

    id: str
    price: Price
    reference: Price


class PhaseChanged(Happening, frozen=True, tag="phase"):
    """`scheduled` marks a return to the pre-open that the clock caused. Any other return to it is a halt."""

    symbol: str
    venue: str
    phase: Phase
    scheduled: bool = False


class DayStarted(Happening, frozen=True, tag="day"):
    date: dt.date


class ClockSet(Happening, frozen=True, tag="clock"):
    clock: Clock


class AwayQuoted(Happening, frozen=True, tag="away"):
    symbol: str
    quote: Away


class RulesSet(Happening, frozen=True, tag="rules"):
    venue: str
    rules: RuleSet


class Listed(Happening, frozen=True, tag="listed"):
    settings: Symbol
    status: Literal["listed", "last_day", "delisted"] = "listed"


class PriceAdjusted(Happening, frozen=True, tag="price_adjusted"):
    """A corporate action or a new previous close: a share that was worth `before` is worth `after`.

    `last_sales` are the venues' adjusted last sales.
    """

    symbol: str
    before: Price
    after: Price
    last_sales: tuple[tuple[str, Price], ...] = ()


class AccessChanged(Happening, frozen=True, tag="access"):
    kind: Literal["member", "trader", "connection"]
    name: str
    blocked: bool


class CorrectionRequest(Struct, frozen=True):
    """New terms asked for a trade; a quantity of 0 cancels it. `waiting_for` is the party yet to consent."""

    trade: Trade
    quantity: int
    price: Price
    by: str
    waiting_for: str | None
    needs_instructor: bool


class CorrectionPending(Happening, frozen=True, tag="correction_pending"):
    request: CorrectionRequest


class CorrectionDeclined(Happening, frozen=True, tag="correction_declined"):
    trade: Trade
    by: Literal["party", "instructor", "day_end"]


class Corrected(Happening, frozen=True, tag="corrected"):
    """`trade` as it stood, and its new terms. A quantity of 0 cancels it."""

    trade: Trade
    quantity: int
    price: Price
    by: Literal["consent", "instructor"]


Event = (
    Accepted
    | Rejected
    | Delayed
    | Booked
    | Amended
    | Repriced
    | Cancelled
    | Triggered
    | Lifted
    | Trade
    | Placed
    | Frozen
    | PhaseChanged
    | DayStarted
    | ClockSet
    | AwayQuoted
    | RulesSet
    | Listed
    | PriceAdjusted
    | AccessChanged
    | CorrectionPending
    | CorrectionDeclined
    | Corrected
)
