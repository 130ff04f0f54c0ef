"""The events of the clearing house."""

import datetime as dt

from ..engine.events import BaseEvent
from ..engine.prices import Price
from .adjustments import Ruling
from .commands import AdjustmentRules, CorporateAction
from .contracts import Terms
from .deliveries import Netting


class Deposited(BaseEvent, frozen=True, tag="deposited"):
    account: str
    worth: Price


class ClearingSet(BaseEvent, frozen=True, tag="clearing_set"):
    """A setting that was not given is None."""

    lending: bool | None
    adjustment_rules: AdjustmentRules | None


class Netted(BaseEvent, frozen=True, tag="netted"):
    symbol: str
    traded: dt.date
    due: dt.date
    netting: Netting


class Settled(BaseEvent, frozen=True, tag="settled"):
    symbol: str
    traded: dt.date


class Failed(BaseEvent, frozen=True, tag="failed"):
    member: str
    account: str
    symbol: str
    quantity: int


class FailDelivered(BaseEvent, frozen=True, tag="fail_delivered"):
    member: str
    account: str
    symbol: str


class BoughtIn(BaseEvent, frozen=True, tag="bought_in"):
    """`difference` is what the buy-in cost beyond the contract price."""

    member: str
    account: str
    symbol: str
    quantity: int
    price: Price
    difference: Price


class Defaulted(BaseEvent, frozen=True, tag="defaulted"):
    member: str
    declared: bool


class Postponed(BaseEvent, frozen=True, tag="postponed"):
    symbol: str
    due: dt.date


class SettlementPriceFixed(BaseEvent, frozen=True, tag="settlement_price_fixed"):
    symbol: str
    price: Price


class ActionAnnounced(BaseEvent, frozen=True, tag="action_announced"):
    number: int
    action: CorporateAction


class ActionWithdrawn(BaseEvent, frozen=True, tag="action_withdrawn"):
    """It `lapsed` if its terms made no sense any more when the ex-date came."""

    action: CorporateAction
    lapsed: bool


class ActionTookEffect(BaseEvent, frozen=True, tag="action_took_effect"):
    action: CorporateAction
    before: Price
    after: Price


class SeriesListed(BaseEvent, frozen=True, tag="series_listed"):
    series: str
    terms: Terms


class Granted(BaseEvent, frozen=True, tag="granted"):
    series: str
    long: str
    short: str
    contracts: int


class Exercised(BaseEvent, frozen=True, tag="exercised"):
    series: str
    account: str
    contracts: int


class Assigned(BaseEvent, frozen=True, tag="assigned"):
    series: str
    account: str
    contracts: int


class SeriesExpired(BaseEvent, frozen=True, tag="series_expired"):
    series: str
    delivered: bool


class ContractAdjusted(BaseEvent, frozen=True, tag="contract_adjusted"):
    """A ruling on a contract, even one that changes nothing. An `exception` is the committee's, against the rule."""

    series: str
    before: Terms
    ruling: Ruling
    exception: bool = False


ClearingEvent = (
    Deposited
    | ClearingSet
    | Netted
    | Settled
    | Failed
    | FailDelivered
    | BoughtIn
    | Defaulted
    | Postponed
    | SettlementPriceFixed
    | ActionAnnounced
    | ActionWithdrawn
    | ActionTookEffect
    | SeriesListed
    | Granted
    | Exercised
    | Assigned
    | SeriesExpired
    | ContractAdjusted
)
