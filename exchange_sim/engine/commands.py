"""Everything that can be asked of a market. The tag of each command is its `action`."""

import datetime as dt
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from .prices import Price
from .rules import RuleSet
from .symbols import Symbol
from .trades import Trade
from .vocabulary import (
    Account,
    ClosingStage,
    CrossKind,
    Duration,
    Participant,
    Participation,
    Protection,
    SelfTrade,
    Side,
    Specialty,
)


class Timed(Struct, frozen=True, kw_only=True, gc=False, omit_defaults=True, tag_field="action"):
    """`at` is in milliseconds from the market's start. Time never runs backward: an earlier one means now."""

    at: int = 0


class Addressed(Timed, frozen=True, kw_only=True):
    """Without `symbol` or `venue`, a trader's command or a review goes to the first, and a session command to all."""

    symbol: str | None = None
    venue: str | None = None


class Instruction(Addressed, frozen=True, kw_only=True):
    """What a trader sends about one order, cross or intent."""

    id: str
    member: str | None = None
    trader: str | None = None
    connection: str | None = None

    @property
    def owner(self) -> str:
        """The account that its trades are booked to."""
        return self.trader or self.member or self.id


class NewOrder(Instruction, frozen=True, kw_only=True, tag="order"):
    side: Side
    quantity: int
    price: Price | None = None
    duration: Duration = "day"
    expires: dt.date | None = None
    display: int | None = None
    stop: Price | None = None
    post_only: bool = False
    bypass: bool = False
    dark: bool = False
    peg: Literal["mid"] | None = None
    atx: bool = False
    protection: Protection = "dao"
    self_trade: SelfTrade | None = None
    self_trade_key: str | None = None
    specialty: Specialty | None = None
    account: Account = "client"
    anonymous: bool = False
    short: bool = False
    short_exempt: bool = False
    insider: bool = False
    significant_shareholder: bool = False
    bk: bool = False
    long_life: bool = False
    participant: Participant = "book"


class Amend(Instruction, frozen=True, kw_only=True, tag="amend"):
    """`quantity` is the new open quantity; `stop` moves the trigger of a stop that still waits."""

    price: Price | None = None
    quantity: int | None = None
    display: int | None = None
    stop: Price | None = None


class Cancel(Instruction, frozen=True, kw_only=True, tag="cancel"):
    pass


class Leg(Struct, frozen=True):
    """The client's other leg of a contingent cross."""

    symbol: str
    side: Side
    quantity: int
    price: Price


class Cross(Instruction, frozen=True, kw_only=True, tag="cross"):
    quantity: int
    price: Price
    kind: CrossKind = "intentional"
    bypass: bool = False
    anonymous: bool = False
    related: Leg | None = None


class Intent(Instruction, frozen=True, kw_only=True, tag="intent"):
    side: Side
    quantity: int
    min_spread: Price = 0
    min_volume: int = 0
    group: int = 0
    active: bool = False


class Distribution(Instruction, frozen=True, kw_only=True, tag="distribution"):
    quantity: int
    price: Price
    accounts: int
    largest: int


class Away(Timed, frozen=True, kw_only=True, tag="away"):
    """Replaces a symbol's whole away quote. A size is one board lot unless given."""

    symbol: str | None = None
    bid: Price | None = None
    ask: Price | None = None
    bid_size: int | None = None
    ask_size: int | None = None


class Halt(Addressed, frozen=True, kw_only=True, tag="halt"):
    pass


class Open(Addressed, frozen=True, kw_only=True, tag="open"):
    force: bool = False


class Review(Addressed, frozen=True, kw_only=True, tag="review"):
    allow: bool


class Close(Addressed, frozen=True, kw_only=True, tag="close"):
    pass


class Closing(Addressed, frozen=True, kw_only=True, tag="closing"):
    """Moves the closing auction on to a stage."""

    stage: ClosingStage


class NextDay(Addressed, frozen=True, kw_only=True, tag="next_day"):
    date: dt.date | None = None


class Schedule(Timed, frozen=True, kw_only=True, tag="schedule"):
    """Sets the simulated clock and the session times. What is not given stays as it is."""

    time: dt.time | None = None
    speed: int | None = None
    automatic: bool | None = None
    pre_open: dt.time | None = None
    open: dt.time | None = None
    close: dt.time | None = None


class Wait(Timed, frozen=True, kw_only=True, tag="wait"):
    """Only lets time pass, so that the speed bump and the schedule can act."""


class Discard(Timed, frozen=True, kw_only=True, tag="discard"):
    """Refuses the next message in the speed bump: the way past one that the engine cannot handle."""


class SetRules(Timed, frozen=True, kw_only=True, tag="rules"):
    """Changes a venue's rules, or opens a new venue."""

    venue: str | None = None
    rules: RuleSet


class ListSymbol(Timed, frozen=True, kw_only=True, tag="list"):
    """Lists a symbol, or replaces the settings of a listed one."""

    settings: Symbol


class Tune(Timed, frozen=True, kw_only=True, tag="tune"):
    """Replaces the three settings of a symbol that an instructor changes in class."""

    symbol: str | None = None
    mgf: int | None = None
    freeze_percent: Decimal | None = None
    auction: bool = True


class Assign(Timed, frozen=True, kw_only=True, tag="assign"):
    """Gives a symbol's dealer or market maker role to a member, or back to the house."""

    symbol: str | None = None
    role: Literal["dealer", "maker"]
    member: str | None = None


class Participate(Timed, frozen=True, kw_only=True, tag="participate"):
    """The market maker's choice of sides. With `member`, that member must hold the role."""

    symbol: str | None = None
    participation: Participation
    member: str | None = None


class Delist(Timed, frozen=True, kw_only=True, tag="delist"):
    symbol: str


class Suspend(Timed, frozen=True, kw_only=True, tag="suspend"):
    member: str | None = None
    trader: str | None = None
    cancel: bool = False


class Reinstate(Timed, frozen=True, kw_only=True, tag="reinstate"):
    member: str | None = None
    trader: str | None = None


class Connect(Timed, frozen=True, kw_only=True, tag="connect"):
    """Opens or reopens a connection, with or without cancel on disconnect."""

    connection: str
    cancel_on_disconnect: bool = True


class Disconnect(Timed, frozen=True, kw_only=True, tag="disconnect"):
    connection: str


class AboutTrade(Timed, frozen=True, kw_only=True):
    """`trade` is a trade's number. `trader` is one of its parties; without one, the instructor acts."""

    trade: int
    trader: str | None = None


class Bust(AboutTrade, frozen=True, kw_only=True, tag="bust"):
    pass


class Correct(AboutTrade, frozen=True, kw_only=True, tag="correct"):
    quantity: int | None = None
    price: Price | None = None


class Consent(AboutTrade, frozen=True, kw_only=True, tag="consent"):
    """The other party's answer to a request, or the instructor's ruling on it."""

    allow: bool


class Recall(Timed, frozen=True, kw_only=True, tag="recall"):
    """Hands back trades of today that a journalled market no longer holds, so that one can be corrected.

    Each comes as it stands after earlier corrections. If the one to cancel is its venue's last sale,
    the sale before it must come too.
    """

    trades: tuple[Trade, ...]


Delayable = NewOrder | Amend | Cancel
Entered = NewOrder | Cross | Intent | Distribution
Command = (
    Delayable
    | Cross
    | Intent
    | Distribution
    | Away
    | Halt
    | Open
    | Review
    | Closing
    | Close
    | NextDay
    | Schedule
    | Wait
    | Discard
    | SetRules
    | ListSymbol
    | Tune
    | Assign
    | Participate
    | Delist
    | Suspend
    | Reinstate
    | Connect
    | Disconnect
    | Bust
    | Correct
    | Consent
    | Recall
)


def action_of(command: Timed | type[Timed]) -> str:
    return str(command.__struct_config__.tag)
