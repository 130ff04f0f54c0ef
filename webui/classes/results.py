"""How each student did in a round. Amounts are exact, in ten-thousandths of a dollar."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from exchange_sim.classroom.classroom import Classroom
from exchange_sim.engine.commands import NewOrder

from ..history import as_it_stands
from ..models import Round, Trader
from ..storage import decode_order
from ..teaching.scores import lesson_scores


@dataclass
class Result:
    """The two costs are what the fills cost beyond a benchmark, so less is better."""

    trader: Trader
    realised: int
    unrealised: int
    fees: int
    ordered: int = 0
    filled: int = 0
    traded: int = 0
    against_arrival: int = 0
    against_vwap: int = 0
    right_answers: int = 0
    answers: int = 0
    rank: int = 0

    @property
    def profit(self) -> int:
        return self.realised + self.unrealised - self.fees

    @property
    def fill_rate(self) -> Fraction | None:
        return Fraction(self.filled, self.ordered) if self.ordered else None


def standings(played: Round) -> list[Result]:
    """Profits alone, best first. Equal profits share a rank."""
    students = list(played.market.traders.filter(instructor=False).select_related("member").order_by("name", "id"))
    with as_it_stands(played.pk) as live:
        enrolled = live.classroom.arrangements.enrolled
        found = [_profit(live.classroom, one) for one in students if one.account in enrolled or not one.removed]
    found.sort(key=lambda result: -result.profit)
    for place, result in enumerate(found):
        tied = place and found[place - 1].profit == result.profit
        result.rank = found[place - 1].rank if tied else place + 1
    return found


def results(played: Round) -> list[Result]:
    found = standings(played)
    by_account = {result.trader.account: result for result in found}
    for account, text in played.orders.exclude(status="rejected").values_list("account", "record").iterator():
        record = decode_order(text)
        if (result := by_account.get(account)) and isinstance(record.terms, NewOrder):
            sign = 1 if record.terms.side == "buy" else -1
            result.ordered += record.quantity
            result.filled += record.filled
            result.against_arrival += sign * (record.value - record.filled * record.arrival)
    for account, traded, cost in _against_vwap(played):
        if result := by_account.get(account):
            result.traded, result.against_vwap = traded, cost
    scores = lesson_scores(played.market)
    for result in found:
        result.right_answers, result.answers = scores.get(result.trader.pk, (0, 0))
    return found


def _profit(classroom: Classroom, trader: Trader) -> Result:
    exchange, account = classroom.exchange, trader.account
    positions = exchange.ledger.accounts.get(account, {})
    unrealised = sum(held.unrealised(exchange.mark(symbol)) for symbol, held in positions.items())
    fees = classroom.arrangements.fees.paid.get(account, 0)
    return Result(trader, exchange.profit(account) - unrealised, unrealised, fees)


def _against_vwap(played: Round) -> Iterator[tuple[str, int, int]]:
    """Each account's shares traded, and their cost beyond each symbol's average price of that day's public trades."""
    volume: Counter[object] = Counter()
    turnover: Counter[object] = Counter()
    traded: Counter[str] = Counter()
    paid: Counter[str] = Counter()
    bought: defaultdict[str, Counter[object]] = defaultdict(Counter)
    rows = played.trades.filter(number__gt=0, quantity__gt=0).values_list(
        "date", "symbol", "buyer", "seller", "quantity", "price"
    )
    for date, symbol, buyer, seller, quantity, price in rows.iterator():
        volume[date, symbol] += quantity
        turnover[date, symbol] += quantity * price
        for account, sign in ((buyer, 1), (seller, -1)):
            traded[account] += quantity
            paid[account] += sign * quantity * price
            bought[account][date, symbol] += sign * quantity
    for account, days in bought.items():
        at_vwap = sum(Fraction(shares * turnover[day], volume[day]) for day, shares in days.items())
        yield account, traded[account], round(paid[account] - at_vwap)
