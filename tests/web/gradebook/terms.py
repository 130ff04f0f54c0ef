"""A term's work, played by the real engine into the test's own database."""

import datetime as dt
import itertools

from django.utils import timezone

from exchange_sim.classroom.commands import EndRound, Enrol
from exchange_sim.engine.commands import ListSymbol, NewOrder, SetRules
from exchange_sim.engine.rules import RuleSet
from exchange_sim.engine.symbols import Symbol
from exchange_sim.worker.live_market import LiveMarket
from tests.courses import make_course
from webui.access.courses import seat_class
from webui.history.storage import DatabaseJournal
from webui.homework.assignments import create_assignment
from webui.markets.rounds import add_firms, start_round
from webui.models import Market

QUESTION = {"text": "Who trades?", "choices": ["A1", "B1"], "note": "", "members": [], "act": None}
_numbers = itertools.count(1)


def days_ago(days):
    return timezone.now() - dt.timedelta(days=days)


def term(*names):
    """A course that began a month ago, and its students in the order given."""
    course = make_course(*names)
    course.students.update(joined=days_ago(30))
    return course, *course.students.order_by("pk")


def new_market(course, name="Market making"):
    market = Market.objects.create(code=f"M{next(_numbers)}", name=name, course=course)
    add_firms(market)
    next_round(market)
    seat_class(market)
    return market


def next_round(market):
    start_round(market, [SetRules(venue="TSX", rules=RuleSet()), ListSymbol(settings=Symbol("XYZ"))])


def seat(market, student):
    return market.traders.get(course_student=student)


def apply(market, *commands):
    journal = DatabaseJournal()
    live = LiveMarket.recovered(journal, market.round_id)
    for command in commands:
        events, _records = live.apply(command)
        assert "Rejected" not in [type(event).__name__ for event in events], events
    journal.commit(market.round_id, live.take_batch())


def order(trader, side, cents, quantity=100):
    return NewOrder(
        id=f"{trader.account}/o{next(_numbers)}",
        trader=trader.account,
        member=trader.member.code,
        side=side,
        quantity=quantity,
        price=cents * 100,
    )


def play(market, profits, *, idle=(), end=True):
    """Each student in `profits` makes that many dollars, by a round trip with the instructor. The `idle` only come."""
    house = market.traders.get_or_create(name="Instructor", instructor=True, member=market.members.first())[0]
    commands = [Enrol(account=house.account, member=house.member.code, instructor=True)]
    for student in (*profits, *idle):
        trader = seat(market, student)
        commands.append(Enrol(account=trader.account, member=trader.member.code))
        if student in profits:
            sold_at = 1_000 + profits[student]
            commands += [order(house, "sell", 1_000), order(trader, "buy", 1_000)]
            commands += [order(house, "buy", sold_at), order(trader, "sell", sold_at)]
    apply(market, *commands, *([EndRound()] if end else []))


def ask(market, choices, **fields):
    """The right answer is 1."""
    fields = {"round": market.round, "right": 1, "revealed": True} | fields
    poll = market.polls.create(step=0, question=QUESTION, explanation=[], **fields)
    for student, choice in choices.items():
        poll.predictions.create(trader=seat(market, student), choice=choice)
    return poll


def assign(course, right_answers, *, due_days_ago=1, title="Priority", questions=3):
    """Each student in `right_answers` hands in one attempt. Their wrong answers follow price and time alone."""
    exercises = {"broker-priority": questions}
    assignment = create_assignment(
        course, title, days_ago(29), days_ago(due_days_ago), exercises=exercises, published=True
    )
    for student, right in right_answers.items():
        attempt = assignment.attempts.create(student=student, number=1, finished=days_ago(2))
        for number in range(questions):
            mistake = "" if number < right else "price_time"
            attempt.answers.create(number=number, topic="broker-priority", given={}, right=not mistake, mistake=mistake)
    return assignment
