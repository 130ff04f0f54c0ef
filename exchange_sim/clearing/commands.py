"""The commands of the clearing house."""

import datetime as dt
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from ..engine.commands import Timed
from ..engine.prices import Price
from .cost_history import Amount, CostHistory

AdjustmentRules = Literal["cdcc-2007", "cdcc-before-2007"]
CashMethod = Literal["strike", "deliverable"]
ContractKind = Literal["call", "put", "future"]


class Block(Struct, frozen=True):
    symbol: str
    quantity: int


class Deposit(Timed, frozen=True, kw_only=True, tag="deposit"):
    """Cash and shares for an account to start with. They are settled at once, and are no profit."""

    account: str
    member: str | None = None
    cash: Price = 0
    shares: tuple[Block, ...] = ()


class OfAccount(Timed, frozen=True, kw_only=True):
    """What a trader may ask about their own account. In a live market the server fills in `trader`."""

    trader: str | None = None


class SetClearing(Timed, frozen=True, kw_only=True, tag="clearing"):
    """What is not given stays as it is. Without `lending`, a member who lacks the shares fails."""

    lending: bool | None = None
    adjustment_rules: AdjustmentRules | None = None


class BuyIn(Timed, frozen=True, kw_only=True, tag="buy_in"):
    """Closes out a member's fail at `price`: the protected ask unless given, else the last price."""

    member: str
    symbol: str | None = None
    price: Price | None = None


class DeclareDefault(Timed, frozen=True, kw_only=True, tag="default"):
    member: str


class Postpone(Timed, frozen=True, kw_only=True, tag="postpone"):
    symbol: str | None = None
    date: dt.date
    no_fair_market: bool = False


class FixSettlementPrice(Timed, frozen=True, kw_only=True, tag="settlement_price"):
    symbol: str | None = None
    price: Price
    no_fair_market: bool = False


class Announce(Timed, frozen=True, kw_only=True):
    """A corporate action. Without an `ex_date` it takes effect at once.

    `adjust` is the adjustment committee's exception: true or false decides whether contracts are adjusted.
    """

    symbol: str | None = None
    ex_date: dt.date | None = None
    adjust: bool | None = None


class Split(Announce, frozen=True, kw_only=True, tag="split"):
    new: int
    old: int = 1


class Dividend(Announce, frozen=True, kw_only=True, tag="dividend"):
    amount: Price
    regular: bool = False
    method: CashMethod = "strike"


class StockDividend(Announce, frozen=True, kw_only=True, tag="stock_dividend"):
    percent: Decimal
    regular: bool = False


class Rights(Announce, frozen=True, kw_only=True, tag="rights"):
    """`amount` is what the rights of one share are worth. Holders are paid it."""

    amount: Price
    method: CashMethod = "strike"


class SpinOff(Announce, frozen=True, kw_only=True, tag="spin_off"):
    """`new` shares of `into` for every `old` held. A company that is not listed yet is listed at `price`."""

    into: str
    new: int = 1
    old: int = 1
    price: Price | None = None


class CashMerger(Announce, frozen=True, kw_only=True, tag="cash_merger"):
    amount: Price


class ShareMerger(Announce, frozen=True, kw_only=True, tag="share_merger"):
    """Every `old` shares become `new` of `into`, and each brings `amount` in cash. `price` is as in a spin-off."""

    into: str
    new: int = 1
    old: int = 1
    price: Price | None = None
    amount: Price = 0


class PoisonPill(Announce, frozen=True, kw_only=True, tag="poison_pill"):
    pass


class TakeoverBid(Announce, frozen=True, kw_only=True, tag="takeover_bid"):
    pass


class NewIssue(Announce, frozen=True, kw_only=True, tag="new_issue"):
    pass


class WithdrawAction(Timed, frozen=True, kw_only=True, tag="withdraw_action"):
    number: int


class ListSeries(Timed, frozen=True, kw_only=True, tag="series"):
    """An option has a `strike`. A future has the `price` agreed for delivery: the last price unless given."""

    series: str
    symbol: str | None = None
    kind: ContractKind = "call"
    strike: Price | None = None
    price: Price | None = None
    multiplier: int = 100
    expires: dt.date | None = None


class Grant(Timed, frozen=True, kw_only=True, tag="grant"):
    """Opens contracts between two accounts; the clearing house takes a side left out. `premium` is per share."""

    series: str
    contracts: int
    long: str | None = None
    short: str | None = None
    premium: Price = 0


class Exercise(OfAccount, frozen=True, kw_only=True, tag="exercise"):
    series: str
    contracts: int


class Override(Timed, frozen=True, kw_only=True, tag="adjust"):
    """The adjustment committee's own terms. `contracts` is the new open interest; positions follow in proportion."""

    series: str
    contracts: int | None = None
    strike: Price | None = None
    multiplier: int | None = None
    shares: int | None = None
    cash: Price | None = None
    others: tuple[Block, ...] | None = None


class Restate(Timed, frozen=True, kw_only=True, tag="restate"):
    """What the worker has worked out from its journal after a correction.

    `costs` replace those of the positions. `deposits` are changes in what deposited shares were worth.
    """

    symbol: str
    costs: tuple[Amount, ...] = ()
    deposits: tuple[Amount, ...] = ()
    history: CostHistory | None = None


CorporateAction = (
    Split | Dividend | StockDividend | Rights | SpinOff | CashMerger | ShareMerger | PoisonPill | TakeoverBid | NewIssue
)
ClearingCommand = (
    Deposit
    | SetClearing
    | BuyIn
    | DeclareDefault
    | Postpone
    | FixSettlementPrice
    | CorporateAction
    | WithdrawAction
    | ListSeries
    | Grant
    | Exercise
    | Override
    | Restate
)
