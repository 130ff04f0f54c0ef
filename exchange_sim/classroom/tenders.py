"""A client's tender: its price, the students' answers, and who wins an auction."""

import random
from collections.abc import Iterator

from ..engine.commands import Cancel
from ..engine.prices import MAX_PRICE, decimal_text
from ..engine.symbols import Symbol
from ..engine.vocabulary import Reason, RefusalError
from . import collar, risk
from .admission import Admission
from .bulletins import Bid, Item, Outcome
from .commands import AnswerTender, Tender
from .events import TenderAnswered, TenderBid
from .exposures import Exposure

# The account on the other side of every tender.
CLIENT = "CLIENT"


def set_price(item: Item, tender: Tender, symbol: Symbol, market_price: int, seed: str) -> None:
    """Fixes the price or the reserve. Each rival bids between the reserve and halfway from it to the market's price."""
    sign, rng = _sign(tender), random.Random(seed)

    def on_tick(price: int) -> int:
        return min(max(symbol.round_inward(sign, price), symbol.tick_at(0)), MAX_PRICE)

    item.price = tender.price or on_tick(int(market_price * (100 - sign * tender.edge_percent) / 100))
    if tender.rivals and sign * (market_price - item.price) > 0:
        keenest = max(rng.random() for _ in range(tender.rivals))
        item.rival_bid = on_tick(item.price + int((market_price - item.price) * keenest / 2))


def answer(admission: Admission, command: AnswerTender) -> TenderAnswered | TenderBid:
    arrangements, account, number = admission.arrangements, command.trader or "", command.tender
    elapsed = arrangements.timer.elapsed(admission.engine.now)
    item, tender = arrangements.bulletins.open_tender(number, account, _member(admission, account), elapsed)
    if not command.accept:
        item.answers[account] = False
        return _answered(number, account, item, tender)
    admission.require_running()
    if tender.kind == "private":
        if command.price not in (None, item.price):
            raise RefusalError(Reason.BAD_TENDER, "price", "fixed", price=decimal_text(item.price))
        _take(admission, number, account, item, tender)
        return _answered(number, account, item, tender)

    bid = item.bids[account] = Bid(_checked_bid(admission, account, tender, command.price), elapsed)
    item.answers[account] = False
    if tender.kind == "competitive":
        bid.outcome = _outcome(admission, number, account, item, tender, beaten=False)
        return _answered(number, account, item, tender)
    bid.elapsed = item.expires
    arrangements.bulletins.to_award = sorted({*arrangements.bulletins.to_award, (item.expires, number)})
    return TenderBid(number, account, bid.price)


def award_next(admission: Admission, *, cancel: bool = False) -> Iterator[TenderAnswered]:
    """Closes the next winner-take-all auction. The best price wins, and of equal ones the earliest, before any rival's.

    A bidder who can no longer take the block is passed over. With `cancel`, nobody wins.
    """
    arrangements = admission.arrangements
    _expires, number = arrangements.bulletins.to_award.pop(0)
    item = arrangements.bulletins.items[number]
    tender = item.content
    assert isinstance(tender, Tender)
    sign = _sign(tender)
    waiting = [account for account, bid in item.bids.items() if bid.outcome == "waiting"]
    for account in sorted(waiting, key=lambda account: -sign * item.bids[account].price):
        bid = item.bids[account]
        beaten = any(item.answers.values()) or sign * ((item.rival_bid or bid.price) - bid.price) > 0
        bid.elapsed = arrangements.timer.elapsed(admission.engine.now)
        bid.outcome = "cancelled" if cancel else _outcome(admission, number, account, item, tender, beaten=beaten)
        yield _answered(number, account, item, tender)


def _checked_bid(admission: Admission, account: str, tender: Tender, price: int | None) -> int:
    """No refusal here depends on the reserve, since a student may bid again after one."""
    if price is None:
        raise RefusalError(Reason.BAD_TENDER, "price", "no_price")
    symbol, limits = admission.engine.listing(tender.symbol).symbol, admission.arrangements.limits_of(account)
    symbol.check_price(price)
    band = admission.collar_band(limits, symbol)
    # Only a price that would cost the student dearly: the reserve may lie beyond the collar's other side.
    if band and (price > band.high if tender.side == "buy" else price < band.low):
        collar.check_price(band, price, "price", "collar")
    _check_access(admission, account)
    # The cash limit waits until the bid wins, because meeting it may cancel the student's orders.
    before, held = admission.totals(account), admission.held(account)
    risk.check_positions(limits, held, before, before.plus([_block(tender, price)]))
    return price


def _outcome(admission: Admission, number: int, account: str, item: Item, tender: Tender, *, beaten: bool) -> Outcome:
    """Fills the bid if it wins."""
    if _sign(tender) * (item.bids[account].price - item.price) < 0:
        return "missed_reserve"
    if beaten:
        return "outbid"
    try:
        _take(admission, number, account, item, tender)
    except RefusalError:
        return "over_limit"
    return "won"


def _take(admission: Admission, number: int, account: str, item: Item, tender: Tender) -> None:
    price, asking = item.price_for(account), AnswerTender(tender=number, accept=True, trader=account)
    _check_access(admission, account)
    admission.check_positions(account, asking, admission.totals(account), [_block(tender, price)])
    buyer, seller = (account, CLIENT) if tender.side == "buy" else (CLIENT, account)
    admission.exchange.transfer(buyer, seller, tender.symbol, tender.quantity, price)
    item.answers[account] = True


def _answered(number: int, account: str, item: Item, tender: Tender) -> TenderAnswered:
    price = item.price_for(account) if tender.kind == "private" or account in item.bids else 0
    return TenderAnswered(number, account, tender.symbol, tender.side, tender.quantity * item.answers[account], price)


def _check_access(admission: Admission, account: str) -> None:
    admission.engine.access.check(Cancel(id="", trader=account, member=_member(admission, account)))


def _member(admission: Admission, account: str) -> str | None:
    return enrolled.member if (enrolled := admission.arrangements.enrolled.get(account)) else None


def _block(tender: Tender, price: int) -> Exposure:
    return Exposure("", tender.symbol, _sign(tender), tender.quantity, price, 0)


def _sign(tender: Tender) -> int:
    return 1 if tender.side == "buy" else -1
