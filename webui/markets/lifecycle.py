"""A market's life: made from a case, cloned, reset for a new round, archived."""

from django.contrib.auth.models import User
from django.db import transaction

from exchange_sim.cases import CASES, Case
from exchange_sim.cases.rounds import same_setup, script_is_edited
from exchange_sim.classroom.commands import AnyCommand
from exchange_sim.classroom.setup import Setup
from exchange_sim.worker.messages import EVERYONE

from ..core import redis_client
from ..history import entries
from ..history.state import as_it_stands
from ..models import Market, Member
from ..models.traders import new_code
from .rounds import add_firms, start_round

CODE_LENGTH = 6


@transaction.atomic
def create(user: User, name: str, case: Case) -> Market:
    market = _new_market(user, name, case.key)
    add_firms(market)
    start_round(market, case.setup(), waits=True)
    return market


def clone(user: User, original: Market, name: str) -> Market:
    """The same set-up and member firms, under a new code and with no students."""
    setup, draws_script = _setup_of(original)
    with transaction.atomic():
        market = _new_market(user, name, original.case)
        Member.objects.bulk_create(
            Member(market=market, code=firm.code, name=firm.name) for firm in original.members.all()
        )
        start_round(market, setup, waits=True, draws_script=draws_script)
    return market


def reset(market: Market) -> None:
    """Students keep their seats. The finished round keeps its results and its history."""
    finished = market.round_id
    setup, draws_script = _setup_of(market)
    with transaction.atomic():
        Market.objects.filter(pk=market.pk).update(archived=False)
        start_round(market, setup, waits=True, draws_script=draws_script)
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


def _setup_of(market: Market) -> tuple[list[AnyCommand], bool]:
    """The commands that set it up again, and whether its case's news and tenders are to be drawn afresh."""
    round_id = market.round_id or 0
    with as_it_stands(round_id) as live:
        setup = live.classroom.arrangements.setup or _setup_in_journal(round_id, live.sequence)
        edited = script_is_edited(live.classroom, CASES.get(market.case))
        return list(same_setup(live.classroom, setup, with_script=edited)), not edited


def _setup_in_journal(round_id: int, up_to: int) -> Setup:
    setup = Setup()
    for entry in entries.read(round_id, up_to=up_to, matching=entries.with_events("listed", "clock")):
        setup.follow(entry.command, entry.events)
    return setup


def _dismiss(round_id: int | None) -> None:
    if round_id:
        redis_client.dismiss(round_id, EVERYONE)
