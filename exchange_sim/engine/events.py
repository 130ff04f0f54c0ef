"""Everything that a market can answer. Events hold facts; sentences are made elsewhere."""

import datetime as dt
from typing import Literal

from msgspec import Struct

from .clock import Clock
from .commands import Away, Delayable, Entered
from .phases import Phase
from .prices import Price
from .rules import RuleSet
from .symbols import Symbol
from .trades import Trade
from .vocabulary import Cause, ClosingStage, Delay, Facts, Reason, Side


class BaseEvent(Struct, frozen=True, gc=False, omit_defaults=True, tag_field="event"):
    pass


class Accepted(BaseEvent, frozen=True, tag="accepted"):
    """`locked_until` is when a Long Life order's first second is over."""

    terms: Entered
    symbol: str
    venue: str
    locked_until: int = 0


class Rejected(BaseEvent, frozen=True, tag="rejected"):
    action: str
    id: str | None
    reason: Reason
    field: str
    case: str
    facts: Facts


class Delayed(BaseEvent, frozen=True, tag="delayed"):
    """A message began to wait: in the speed bump, for a Long Life order's lock, or for the next batch."""

    message: Delayable
    symbol: str
    venue: str
    until: int
    delay: Delay = "speed_bump"


class Released(BaseEvent, frozen=True, tag="released"):
    """The message of this number stopped waiting for a lock or a batch. The events of its effect follow."""

    number: int


class Booked(BaseEvent, frozen=True, tag="booked"):
    """An order, or a new slice of an iceberg, took a place at the back of a queue."""

    id: str
    price: Price | None
    quantity: int
    book: Literal["displayed", "odd_lots", "dark", "stops", "intents", "closing"]
    # It became its side's TOP order.
    top: bool = False


class Amended(BaseEvent, frozen=True, tag="amended"):
    id: str
    quantity: int
    price: Price | None
    kept_place: bool


class Repriced(BaseEvent, frozen=True, tag="repriced"):
    """The exchange gave an order a new limit."""

    id: str
    price: Price
    cause: Literal["tick_limit", "last_fill", "protection", "opening", "closing"]


class Cancelled(BaseEvent, frozen=True, tag="cancelled"):
    """`quantity` was taken off and `left` is still open. `other` is the order met in a self-trade."""

    id: str
    quantity: int
    cause: Cause
    left: int = 0
    other: str | None = None


class Triggered(BaseEvent, frozen=True, tag="triggered"):
    id: str
    stop: Price
    last_sale: Price


class Lifted(BaseEvent, frozen=True, tag="lifted"):
    """An order still reached the other side as trading began. It left its queue, to come in as an incoming order."""

    id: str


class Placed(BaseEvent, frozen=True, tag="placed"):
    """The part of a wide distribution that is placed off the exchange."""

    id: str
    quantity: int
    price: Price


class Frozen(BaseEvent, frozen=True, tag="frozen"):
    """An order's next trade, at `price`, lay too far from `reference`."""

    id: str
    price: Price
    reference: Price


class PhaseChanged(BaseEvent, frozen=True, tag="phase"):
    """`scheduled` marks a return to the pre-open that the clock caused. Any other return to it is a halt."""

    symbol: str
    venue: str
    phase: Phase
    scheduled: bool = False


class LineMoved(BaseEvent, frozen=True, tag="line_moved"):
    """Under parity, the first so many participants at a price went to the back of the line."""

    symbol: str
    venue: str
    side: Side
    price: Price
    participants: int


class CurvePoint(Struct, frozen=True):
    """The shares that would trade at this price or a better one."""

    price: Price | None
    shares: int


class BatchHeld(BaseEvent, frozen=True, tag="batch_held"):
    """A batch auction, and the curves that met in it. Without a price, nothing traded."""

    symbol: str
    venue: str
    at: int
    price: Price | None = None
    volume: int = 0
    bids: tuple[CurvePoint, ...] = ()
    asks: tuple[CurvePoint, ...] = ()


class ClosingStageBegan(BaseEvent, frozen=True, tag="closing_stage"):
    symbol: str
    venue: str
    stage: ClosingStage


class CloseExtended(BaseEvent, frozen=True, tag="close_extended"):
    """The closing `price` lay too far from `reference`. Orders are wanted on `side`, or on either if it is None.

    On a schedule, the extension `ends` at that simulated time.
    """

    symbol: str
    venue: str
    price: Price
    reference: Price
    side: Side | None
    ends: int | None


class BreakerTripped(BaseEvent, frozen=True, tag="breaker"):
    """A sale at `price` lay too far from an `earlier` one. The symbol `reopens` at that simulated time."""

    symbol: str
    price: Price
    earlier: Price
    reopens: int


class DayStarted(BaseEvent, frozen=True, tag="day"):
    date: dt.date


class ClockSet(BaseEvent, frozen=True, tag="clock"):
    clock: Clock


class AwayQuoted(BaseEvent, frozen=True, tag="away"):
    symbol: str
    quote: Away


class RulesSet(BaseEvent, frozen=True, tag="rules"):
    venue: str
    rules: RuleSet


class Listed(BaseEvent, frozen=True, tag="listed"):
    settings: Symbol
    status: Literal["listed", "last_day", "delisted"] = "listed"


class PriceAdjusted(BaseEvent, frozen=True, tag="price_adjusted"):
    """A corporate action or a new previous close: a share that was worth `before` is worth `after`.

    `last_sales` are the venues' adjusted last sales.
    """

    symbol: str
    before: Price
    after: Price
    last_sales: tuple[tuple[str, Price], ...] = ()


class AccessChanged(BaseEvent, frozen=True, tag="access"):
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


class CorrectionPending(BaseEvent, frozen=True, tag="correction_pending"):
    request: CorrectionRequest


class CorrectionDeclined(BaseEvent, frozen=True, tag="correction_declined"):
    trade: Trade
    by: Literal["party", "instructor", "day_end"]


class Corrected(BaseEvent, frozen=True, tag="corrected"):
    """`trade` as it stood, and its new terms. A quantity of 0 cancels it."""

    trade: Trade
    quantity: int
    price: Price
    by: Literal["consent", "instructor"]


Event = (
    Accepted
    | Rejected
    | Delayed
    | Released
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
    | LineMoved
    | BatchHeld
    | ClosingStageBegan
    | CloseExtended
    | BreakerTripped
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
