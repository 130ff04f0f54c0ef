"""The adjustment calculator: one contract and one event, under both methods of CDCC A-902."""

from fractions import Fraction
from typing import get_args

from msgspec import Struct
from msgspec.structs import replace

from ..clearing.adjustments import Case, adjust
from ..clearing.commands import AdjustmentRules, ContractKind, CorporateAction
from ..clearing.contracts import Terms
from ..clearing.derivatives import LARGEST_UNIT, MOST_CONTRACTS
from ..clearing.entitlements import Entitlement, entitlement_of, nearest
from ..clearing.refusals import check_amount, check_count
from ..engine.prices import Price
from .adjustments import tell_action, tell_deliverable, tell_rounding, why_adjusted

SYMBOL = "XYZ"
STEPS = 120


class Question(Struct, frozen=True):
    """`close` is the share's previous close. For a future, `strike` is the price agreed for delivery."""

    strike: Price
    close: Price
    kind: ContractKind = "call"
    contracts: int = 1
    multiplier: int = 100


class Point(Struct, frozen=True):
    """The long side's payoff if a share, with all that it became, is worth `price`."""

    price: Price
    payoff: Price


class Outcome(Struct, frozen=True):
    """`value` is the gain from delivery at the close, and `change` what the event did to it."""

    contracts: int
    terms: Terms
    deliverable: str
    value: Price
    payoffs: list[Point]
    why: str = ""
    change: Price = 0
    rounding: Price = 0
    told_rounding: str = ""


class Comparison(Struct, frozen=True):
    event: str
    close: Price
    adjusted_close: Price
    before: Outcome
    methods: dict[str, Outcome]


def compare_methods(question: Question, action: CorporateAction) -> Comparison:
    check_amount(question.strike, "strike")
    check_amount(question.close, "close")
    check_count(question.contracts, "contracts", MOST_CONTRACTS)
    check_count(question.multiplier, "multiplier", LARGEST_UNIT)
    action, closes = replace(action, symbol=SYMBOL), {SYMBOL: question.close}
    case = Case(action, SYMBOL, entitlement_of(action, SYMBOL, closes), closes, question.close)
    terms = Terms(SYMBOL, question.kind, question.strike, question.multiplier, question.multiplier)
    before = _outcome(question, terms, question.contracts, Entitlement())
    methods = {}
    for rules in get_args(AdjustmentRules):
        ruling = adjust(terms, case, rules)
        after = _outcome(question, ruling.terms, question.contracts * ruling.factor, case.entitlement)
        rounding = ruling.rounding * question.contracts
        methods[rules] = replace(
            after,
            why=why_adjusted(ruling, rules),
            change=after.value - before.value,
            rounding=rounding,
            told_rounding=tell_rounding(rounding),
        )
    return Comparison(tell_action(action), question.close, case.adjusted_close, before, methods)


def _outcome(question: Question, terms: Terms, contracts: int, entitlement: Entitlement) -> Outcome:
    def value(price: int) -> int:
        return _exact_value(terms, entitlement, price, contracts)

    low, high = sorted((question.strike, question.close))
    low, high = low * 3 // 4, high * 5 // 4
    prices = sorted({low + (high - low) * step // STEPS for step in range(STEPS + 1)} | {question.strike})
    payoffs = [Point(price, value(price) if terms.kind == "future" else max(value(price), 0)) for price in prices]
    return Outcome(contracts, terms, tell_deliverable(terms), value(question.close), payoffs)


def _exact_value(terms: Terms, entitlement: Entitlement, old_price: int, contracts: int) -> int:
    """Prices are not rounded here, so any rounding in the result comes from the adjustment method.

    A change in the old share's price is applied to the shares that are kept or, after a merger, to those received.
    """
    prices = {entitlement.other: Fraction(entitlement.other_price)}
    if entitlement.kept:
        prices[SYMBOL] = max((old_price - entitlement.handed_out) / entitlement.kept, Fraction(0))
    elif entitlement.other:
        prices[entitlement.other] = max((old_price - entitlement.cash) / entitlement.received, Fraction(0))
    securities = sum((shares * prices.get(symbol, 0) for symbol, shares in terms.securities.items()), Fraction(0))
    return nearest(contracts * terms.sign * (securities + terms.cash - terms.strike * terms.multiplier))
