"""Web processes remember what each key opens, so every write that could change that must be announced."""

import re

import pytest
from django.contrib.auth.models import User
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from exchange_sim.cases import CASES
from webui.access import seat_writes, seats
from webui.core.redis_client import recheck_keys
from webui.markets import lifecycle
from webui.models import Course, Key, Market, Trader

pytestmark = pytest.mark.django_db


@pytest.fixture
def seat():
    """An instructor's, by way of a course, which takes the most queries to find."""
    user = User.objects.create(username="teacher")
    market = lifecycle.create(user, "Finance", CASES["quiet"])
    market.course = Course.objects.create(name="Finance")
    market.course.instructors.add(user)
    market.instructors.clear()
    market.save()
    return Trader.objects.get(pk=seats.instructor_seat(user, market).trader_id)


def test_every_table_that_decides_a_seat_is_watched(seat):
    token = seats.issue_key(seat)

    with CaptureQueriesContext(connection) as queries:
        assert seats.seat_by_key(token).viewer.instructor

    read = {table for query in queries for table in re.findall(r'(?:FROM|JOIN) "(\w+)"', query["sql"])}
    assert read == {model._meta.db_table for model in seat_writes.SEAT_MODELS}


@pytest.mark.parametrize(
    ("write", "announcements"),
    [
        (lambda seat: Trader.objects.update(removed=True), 1),
        (lambda seat: [Trader.objects.bulk_update([seat], ["name"]), Market.objects.update(archived=True)], 1),
        (lambda seat: Key.objects.all().delete(), 1),
        (lambda seat: seat.market.members.create(code="NEW", name="New"), 1),
        (lambda seat: seat.market.course.instructors.clear(), 1),
        (lambda seat: User.objects.update(is_active=False), 1),
        (lambda seat: Trader.objects.filter(pk=seat.pk).update(arrived_in=seat.market.round_id), 0),
        (seats.issue_key, 0),
    ],
)
def test_a_write_is_announced_once_and_only_after_its_commit(seat, write, announcements):
    seats.issue_key(seat)
    connection.run_on_commit.clear()

    with transaction.atomic():
        write(seat)

    assert sum(recheck_keys in pending for pending in connection.run_on_commit) == announcements
