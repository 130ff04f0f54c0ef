"""Who came to a round."""

from contextlib import suppress

from exchange_sim.classroom.classroom import Classroom
from exchange_sim.classroom.commands import Tender

from ..core.problems import ProblemError
from ..models import Market, Trader
from .rows import orders_in
from .state import as_it_stands


def arrive(trader: Trader) -> None:
    """Records that a student has come, unless the round is over."""
    round_id = trader.market.round_id
    if round_id is None or trader.market.archived or trader.arrived_in_id == round_id:
        return
    # A student can take their seat even when the round's journal cannot be read.
    with suppress(ProblemError), as_it_stands(round_id) as live:
        if live.classroom.arrangements.timer.ended:
            return
    Trader.objects.filter(pk=trader.pk).update(arrived_in=round_id)


def active_accounts(round_id: int, classroom: Classroom) -> set[str]:
    """Those that sent an order, accepted a tender, or were given options."""
    active: set[str] = orders_in(round_id).distinct("account")
    for item in classroom.arrangements.bulletins.items.values():
        if isinstance(item.content, Tender):
            active.update(account for account, taken in item.answers.items() if taken)
    listed = classroom.engine.listings.keys()
    return active | {account for account, held in classroom.exchange.ledger.accounts.items() if held.keys() - listed}


class Attendance:
    """Who had come to a round when this was made. It keeps nothing of the classroom, so it can be cached."""

    def __init__(self, round_id: int, classroom: Classroom) -> None:
        timer, enrolled = classroom.arrangements.timer, classroom.arrangements.enrolled
        self._round_id = round_id
        self.active = active_accounts(round_id, classroom)
        # A look at the market after the round has ended does not count.
        self._in_time = {name: not (timer.ended and one.at > (timer.paused_at or 0)) for name, one in enrolled.items()}

    def includes(self, trader: Trader) -> bool:
        account = trader.account
        return account in self.active or self._in_time.get(account, trader.arrived_in_id == self._round_id)


def present_now(market: Market) -> set[int]:
    """The seats that have come to the market's present round."""
    everyone, round_id = list(market.traders.all()), market.round_id or 0
    try:
        with as_it_stands(round_id) as live:
            came = list(filter(Attendance(round_id, live.classroom).includes, everyone))
    except ProblemError:
        # The roster stays in reach when the round's journal cannot be read.
        came = [one for one in everyone if one.arrived_in_id == round_id]
    return {one.merged_into_id or one.pk for one in came}
