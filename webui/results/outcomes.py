"""Every account's figures in one round, read from its market. A finished round's are kept."""

import datetime as dt
from functools import lru_cache
from typing import NamedTuple

from exchange_sim.classroom.accounts import is_bot
from exchange_sim.classroom.classroom import Classroom
from exchange_sim.classroom.commands import Leaderboard
from exchange_sim.classroom.scores import Score

from ..history import entries
from ..history.attendance import Attendance
from ..history.state import as_it_stands
from ..models import Round


class AccountOutcome(NamedTuple):
    score: Score
    unrealised: int
    fees: int
    shares: dict[str, int]
    # For a student with a target: the cost against the VWAP that the target is judged by.
    against_vwap: int | None


class Outcome(NamedTuple):
    accounts: dict[str, AccountOutcome]
    attendance: Attendance
    leaderboard: Leaderboard
    ended: bool
    is_experiment: bool


def outcome_of(played: Round) -> Outcome:
    if played.finished:
        return _finished(played.pk, played.started, entries.last_sequence(played.pk))
    return _read(played.pk)


@lru_cache(maxsize=64)
def _finished(round_id: int, started: dt.datetime, sequence: int) -> Outcome:
    """The average rank needs every earlier round, and loading each for every student would be slow."""
    return _read(round_id)


def _read(round_id: int) -> Outcome:
    with as_it_stands(round_id) as live:
        classroom, arranged = live.classroom, live.classroom.arrangements
        people = (name for name in {*classroom.exchange.ledger.accounts, *arranged.enrolled} if not is_bot(name))
        accounts = {account: _of_account(classroom, account) for account in people}
        attendance, is_experiment = Attendance(round_id, classroom), arranged.experiment is not None
        return Outcome(accounts, attendance, arranged.round.leaderboard, arranged.timer.ended, is_experiment)


def _of_account(classroom: Classroom, account: str) -> AccountOutcome:
    exchange, experiment = classroom.exchange, classroom.arrangements.experiment
    positions = exchange.ledger.accounts.get(account, {})
    return AccountOutcome(
        score=classroom.score(account),
        unrealised=sum(held.unrealised(exchange.mark(symbol)) for symbol, held in positions.items()),
        fees=classroom.arrangements.fees.paid.get(account, 0),
        shares={symbol: held.shares for symbol, held in positions.items()},
        against_vwap=-exchange.profit(account) if experiment and account in experiment.targets else None,
    )
