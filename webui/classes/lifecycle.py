"""A market's life: made from a case, cloned, reset for a new round, archived."""

from collections.abc import Iterable

from django.contrib.auth.models import User
from django.db import transaction

from exchange_sim.cases import Case
from exchange_sim.cases.rounds import same_setup
from exchange_sim.classroom.commands import AnyCommand
from exchange_sim.worker.messages import EVERYONE

from ..founding import add_firms, start_round
from ..history import as_it_stands
from ..live import redis_links
from ..models import Market, Member
from ..models.traders import new_code

CODE_LENGTH = 6


@transaction.atomic
def create(user: User, name: str, case: Case) -> Market:
    market = _new_market(user, name, case.key)
    add_firms(market)
    start_round(market, case.setup(), waits=True)
    return market


def clone(user: User, original: Market, name: str) -> Market:
    """The same set-up and member firms, under a new code and with no students."""
    setup = _setup_of(original)
    with transaction.atomic():
        market = _new_market(user, name, original.case)
        Member.objects.bulk_create(
            Member(market=market, code=firm.code, name=firm.name) for firm in original.members.all()
        )
        start_round(market, setup, waits=True)
    return market


def reset(market: Market) -> None:
    """Students keep their seats. The finished round keeps its results and its history."""
    finished, setup = market.round_id, _setup_of(market)
    with transaction.atomic():
        Market.objects.filter(pk=market.pk).update(archived=False)
        start_round(market, setup, waits=True)
    _dismiss(finished)


def set_archived(market: Market, archived: bool) -> None:
    with transaction.atomic():
        Market.objects.filter(pk=market.pk).update(archived=archived)
        market.rounds.filter(pk=market.round_id or 0).update(finished=archived)
    if archived:
        _dismiss(market.round_id)


def _new_market(user: User, name: str, case: str) -> Market:
    while Market.objects.filter(code=(code := new_code(CODE_LENGTH))).exists():
        pass
    market = Market.objects.create(code=code, name=name, case=case)
    market.instructors.add(user)
    return market


def _setup_of(market: Market) -> Iterable[AnyCommand]:
    with as_it_stands(market.round_id or 0) as live:
        return list(same_setup(live.classroom))


def _dismiss(round_id: int | None) -> None:
    if round_id:
        redis_links.dismiss(round_id, EVERYONE)
