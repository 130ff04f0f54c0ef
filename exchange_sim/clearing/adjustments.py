"""Adjusting a contract for a corporate action (CDCC A-902), by the 2007 method or the one before it."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Literal, NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from ..engine.prices import CENT, DOLLAR, Price
from . import commands as c
from .contracts import Terms
from .entitlements import UNCHANGED, Entitlement, nearest

EIGHTH = DOLLAR // 8
SPECIAL_DIVIDEND = 15 * CENT
ORDINARY_PERCENT = 10

Ground = Literal[
    "more_contracts",
    "more_contracts_rounded",
    "new_deliverable",
    "scaled",
    "scaled_twice",
    "regular_dividend",
    "under_15_cents",
    "under_10_percent",
    "ordinary_stock_dividend",
    "lower_strike",
    "lower_strike_rounded",
    "cash_added",
    "spin_off",
    "share_merger",
    "cash_merger",
    "poison_pill",
    "takeover_bid",
    "new_issue",
    "committee_declined",
    "committee",
]


class Ruling(Struct, frozen=True):
    """One contract becomes `factor` contracts on these terms.

    `rounding` is what rounding to an eighth gave the long side of that one contract, at the short side's expense.
    """

    terms: Terms
    ground: Ground
    factor: int = 1
    rounding: Price = 0


class Case(NamedTuple):
    """The facts on which the adjustment committee rules. `closes` are the previous closes, before any adjustment."""

    action: c.CorporateAction
    symbol: str
    entitlement: Entitlement
    closes: Mapping[str, int]
    close_when_announced: int

    @property
    def adjusted_close(self) -> int:
        return self.entitlement.price_after(self.closes[self.symbol])


def adjust(terms: Terms, case: Case, rules: c.AdjustmentRules) -> Ruling:
    before_2007 = rules == "cdcc-before-2007"
    action = case.action
    if action.adjust is False:
        return Ruling(terms, "committee_declined")
    ground = reason_not_to_adjust(case, before_2007)
    if ground and (not action.adjust or case.entitlement == UNCHANGED):
        return Ruling(terms, ground)
    match action:
        case c.Split() | c.StockDividend():
            return for_split(terms, case, before_2007)
        case c.Dividend() | c.Rights():
            return for_cash(terms, case, action.method, before_2007)
        case c.SpinOff():
            return Ruling(into_deliverable(terms, case), "spin_off")
        case c.ShareMerger():
            return Ruling(into_deliverable(terms, case), "share_merger")
    return Ruling(into_deliverable(terms, case), "cash_merger")


def reason_not_to_adjust(case: Case, before_2007: bool) -> Ground | None:
    """A-902(3), and interpretations (03) and (06)(i) to (iii)."""
    match case.action:
        case c.Dividend(amount=amount) if before_2007:
            return None if amount * 100 > case.close_when_announced * ORDINARY_PERCENT else "under_10_percent"
        case c.Dividend(regular=True):
            return "regular_dividend"
        case c.Dividend(amount=amount) if amount <= SPECIAL_DIVIDEND:
            return "under_15_cents"
        case c.StockDividend(regular=True, percent=percent) if percent <= ORDINARY_PERCENT:
            return "ordinary_stock_dividend"
        case c.PoisonPill():
            return "poison_pill"
        case c.TakeoverBid():
            return "takeover_bid"
        case c.NewIssue():
            return "new_issue"
    return None


def for_split(terms: Terms, case: Case, before_2007: bool) -> Ruling:
    """A-902(4). Since 2007 only 2-for-1 and 4-for-1 touch the strike, because they need no rounding."""
    ratio = case.entitlement.kept
    if terms.symbol == case.symbol:
        if ratio in (2, 4) or (before_2007 and ratio.denominator == 1):
            return more_contracts(terms, case, before_2007)
        if before_2007 and terms.multiplier * ratio >= 1:
            return scale_strike_and_unit(terms, case)
    return Ruling(into_deliverable(terms, case), "new_deliverable")


def more_contracts(terms: Terms, case: Case, before_2007: bool) -> Ruling:
    """A-902(4)(i), (iii): multiplies the contracts by n, and divides the strike and any other deliverables by n."""
    n = int(case.entitlement.kept)
    exact = Fraction(terms.strike, n)
    rounds = before_2007 and terms.kind != "future"
    strike = to_an_eighth(exact) if rounds else max(nearest(exact), 1)
    left_over = sum(block.quantity % n * case.closes[block.symbol] for block in terms.others)
    others = tuple(c.Block(block.symbol, block.quantity // n) for block in terms.others if block.quantity >= n)
    after = replace(terms, strike=strike, cash=nearest(Fraction(terms.cash + left_over, n)), others=others)
    if not rounds:
        return Ruling(after, "more_contracts", n)
    return Ruling(after, "more_contracts_rounded", n, terms.sign * nearest((exact - strike) * terms.multiplier * n))


def scale_strike_and_unit(terms: Terms, case: Case) -> Ruling:
    """A-902(5) and (9) before 2007: the strike is rounded to an eighth, and the unit down to a whole share.

    A second adjustment of the strike makes up for the lost fraction of a share, valued at the adjusted close.
    """
    ratio = case.entitlement.kept
    shares, multiplier = terms.shares * ratio, terms.multiplier * ratio
    lost = (shares - int(shares)) * case.adjusted_close
    fair = (terms.strike * terms.multiplier - lost) / int(multiplier)
    after = replace(terms, shares=int(shares), multiplier=int(multiplier))
    if terms.kind == "future":
        return Ruling(replace(after, strike=max(nearest(fair), 1)), "scaled")
    strike = to_an_eighth(terms.strike / ratio)
    if lost:
        strike = to_an_eighth((strike * multiplier - lost) / int(multiplier))
    rounding = terms.sign * nearest((fair - strike) * int(multiplier))
    return Ruling(replace(after, strike=strike), "scaled_twice" if lost else "scaled", 1, rounding)


def for_cash(terms: Terms, case: Case, method: c.CashMethod, before_2007: bool) -> Ruling:
    """A-902(5), or (6) before 2007: lowers the strike or, where that does not work, adds the cash to the
    deliverable.
    """
    exact = terms.strike - case.entitlement.cash
    strike = nearest(Fraction(exact, EIGHTH)) * EIGHTH if before_2007 else exact
    standard = terms.symbol == case.symbol and terms.shares == terms.multiplier
    if method == "deliverable" or terms.kind == "future" or not standard or strike <= 0:
        return Ruling(into_deliverable(terms, case), "cash_added")
    rounding = terms.sign * (exact - strike) * terms.multiplier
    return Ruling(replace(terms, strike=strike), "lower_strike_rounded" if rounding else "lower_strike", 1, rounding)


def into_deliverable(terms: Terms, case: Case) -> Terms:
    """A-902(4)(ii), (5)(ii): the contract delivers whatever its shares have become.

    Paying cash for a fraction of a share is this simulator's choice.
    """
    securities = terms.securities
    proceeds = case.entitlement.on(securities.get(case.symbol, 0), case.adjusted_close)
    securities[case.symbol] = proceeds.shares
    if other := case.entitlement.other:
        securities[other] = securities.get(other, 0) + proceeds.others
    shares = securities.pop(terms.symbol, 0)
    others = tuple(c.Block(symbol, quantity) for symbol, quantity in securities.items() if quantity)
    return replace(terms, shares=shares, cash=terms.cash + proceeds.cash, others=others)


def to_an_eighth(strike: Fraction) -> int:
    """A-902(9)(i) before 2007."""
    return max(nearest(strike / EIGHTH), 1) * EIGHTH
