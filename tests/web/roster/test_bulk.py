"""A large class is written in a few statements, since every order waits while SQLite's write lock is held."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from exchange_sim.files.rosters import read_roster
from webui.markets.rounds import add_firms
from webui.models import Market
from webui.roster import class_lists, seat_changes


@pytest.fixture
def plain_market(db):
    market = Market.objects.create(code="BULK", name="Bulk")
    add_firms(market)
    return market


def class_list(students, team=lambda number: ""):
    rows = "".join(f"Student {number},{4000 + number},{team(number)}\n" for number in range(students))
    return read_roster(f"Name,Student ID,Team\n{rows}".encode(), "roster.csv").students


def test_importing_moving_and_erasing_a_class_take_no_query_for_each_student(plain_market):
    seats = plain_market.traders.order_by("id")

    with CaptureQueriesContext(connection) as queries:
        class_lists.enrol(plain_market, class_list(300))
        sizes = {member.traders.count() for member in plain_market.members.all()}
        class_lists.enrol(plain_market, class_list(301, lambda number: f"Team {number % 2}"))
        teams = list(seats.values_list("member__code", flat=True))
        seat_changes.erase(list(seats))

    assert max(sizes) - min(sizes) <= 1
    assert teams == [f"TEAM{number % 2}" for number in range(301)]
    assert all((seat.name, seat.student_id, seat.removed) == (seat.account, "", True) for seat in seats.all())
    assert len(queries) < 80


def test_an_import_is_planned_again_if_another_lands_first(plain_market, monkeypatch):
    plan = class_lists._plan

    def overtaken(market, students):
        planned = plan(market, students)
        monkeypatch.undo()
        class_lists.enrol(market, students)
        return planned

    monkeypatch.setattr(class_lists, "_plan", overtaken)

    class_lists.enrol(plain_market, class_list(3, lambda number: "Bears"))

    assert (plain_market.traders.count(), plain_market.members.filter(name="Bears").count()) == (3, 1)
