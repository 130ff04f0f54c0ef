"""An instructor's open socket stops working when they lose their place."""

import asyncio
import json
import sqlite3
import threading
from contextlib import closing, contextmanager

import pytest
from django.contrib.auth.models import User
from django.contrib.sessions.backends.db import SessionStore
from django.db import OperationalError
from websockets.exceptions import ConnectionClosed

from tests.stack import PATIENCE, Trader, hear, until_closed
from webui import models
from webui.access import seats
from webui.core import redis_client
from webui.live.seat_checks import SeatCheck


def sql(stack, statement, *values):
    with closing(sqlite3.connect(stack.database, timeout=PATIENCE)) as database, database:
        return database.execute(statement, values).fetchall()


@pytest.fixture(scope="module")
def password_hash(stack):
    """Made once, because hashing is slow by design."""
    account = stack.new_instructor()
    return account.password, sql(stack, "SELECT password FROM auth_user WHERE username = ?", account.username)[0][0]


class Colleague:
    """A second instructor of a market, with a browser and a key."""

    def __init__(self, stack, market, password, hashed, *, superuser=False):
        self.stack, self.market, self.name = stack, market, f"of-{market.code}"
        fields = {"username": self.name, "usable_password": "false"}
        self.id = int(stack.admin.submit("/admin/auth/user/add/", **fields).headers["Location"].split("/")[4])
        sql(stack, "UPDATE auth_user SET password = ?, is_superuser = ? WHERE id = ?", hashed, superuser, self.id)
        self.edit_market(instructors=[] if superuser else [self.id])
        self.browser = stack.signed_in(self.name, password)
        key = self.browser.post("/api/keys", headers={"X-Market": market.code, "X-As": "instructor"}).json()["token"]
        self.program = Trader(stack, market.code, key)

    def as_admin(self, path, **fields):
        assert self.stack.admin.submit(path, **fields).status_code == 302

    def edit(self, **fields):
        joined = {"date_joined_0": "2020-01-01", "date_joined_1": "00:00"}
        self.as_admin(f"/admin/auth/user/{self.id}/change/", username=self.name, **joined, **fields)

    def edit_market(self, **fields):
        [(number,)] = sql(self.stack, "SELECT id FROM exchange_market WHERE code = ?", self.market.code)
        self.as_admin(
            f"/admin/exchange/market/{number}/change/",
            code=self.market.code,
            name="M",
            joinable="on",
            **fields,
        )

    @contextmanager
    def sockets(self):
        """The browser's and the program's."""
        page = self.stack.instructors_socket(self.browser, self.market.code)
        with page, self.program.socket(max_queue=None) as program:
            for socket in (page, program):
                assert hear(socket, "overview")["xray"]
            yield page, program


def try_to_end_the_round(socket):
    try:
        socket.send('{"ref": "end", "action": "end_round"}')
    except ConnectionClosed:
        return


def shows_a_dark_order(message):
    return '"kind": "dark"' in json.dumps(message)


def has_ended(market):
    return market.instructor.get("/market")["frame"]["header"]["round"]["ended"]


LOSSES = {
    "deactivated": lambda one: one.edit(),
    "no longer a superuser": lambda one: one.edit(is_active="on"),
    "taken off the market": lambda one: one.edit_market(),
    "deleted": lambda one: one.as_admin(f"/admin/auth/user/{one.id}/delete/", post="yes"),
    "signed out": lambda one: one.browser.submit("/logout/"),
    "password changed": lambda one: one.as_admin(
        f"/admin/auth/user/{one.id}/password/", password1="a new phrase", password2="a new phrase"
    ),
}
KEYS_OUTLIVE = ("signed out", "password changed")


@pytest.mark.parametrize("loss", LOSSES)
def test_from_the_change_on_a_socket_sees_no_dark_order_and_ends_no_round(stack, market, password_hash, loss):
    ada = market.join()
    colleague = Colleague(stack, market, *password_hash, superuser=loss == "no longer a superuser")
    with colleague.sockets() as (page, program):
        LOSSES[loss](colleague)

        ada.sell(700, "10.05", dark=True)
        for socket in [page] if loss in KEYS_OUTLIVE else [page, program]:
            try_to_end_the_round(socket)
            assert not any(map(shows_a_dark_order, until_closed(socket)))
        if loss in KEYS_OUTLIVE:
            hear(program, "xray", shows_a_dark_order)

    assert not has_ended(market)
    assert colleague.program.http.get("/api/market").status_code == (200 if loss in KEYS_OUTLIVE else 401)


def test_a_change_that_sends_no_signal_stops_commands_at_once_and_closes_a_silent_socket(stack, market, password_hash):
    colleague = Colleague(stack, market, *password_hash)
    with colleague.sockets() as (page, program):
        session = colleague.browser.cookies["exchange_sim_session"]
        sql(stack, "UPDATE django_session SET expire_date = '2020-01-01' WHERE session_key = ?", session)
        until_closed(page)

        sql(stack, "UPDATE auth_user SET is_active = 0 WHERE id = ?", colleague.id)
        try_to_end_the_round(program)

        assert until_closed(program)[-1] == {"type": "moved"}
    assert not has_ended(market)


def test_a_harmless_change_leaves_the_sockets_working(stack, market, password_hash):
    colleague = Colleague(stack, market, *password_hash)
    with colleague.sockets() as (page, program):
        colleague.edit(is_active="on", first_name="Grace")

        market.join().sell(700, "10.05", dark=True)

        for socket in (page, program):
            hear(socket, "xray", shows_a_dark_order)
        try_to_end_the_round(page)
        assert hear(page, "answer")["ok"]
    assert has_ended(market)


@pytest.mark.django_db
def test_each_kind_of_loss_is_announced_once_it_is_committed(django_capture_on_commit_callbacks):
    def is_announced(change):
        with django_capture_on_commit_callbacks() as callbacks:
            change()
        return redis_client.recheck_instructors in callbacks

    def session(**content):
        made = SessionStore()
        made.update(content)
        made.create()
        return made

    user, market = User.objects.create(username="grace"), models.Market.objects.create(code="M")
    member = market.members.create(code="A")
    seat = market.traders.create(member=member, user=user, instructor=True)
    seats.issue_key(seat)

    assert not is_announced(lambda: market.instructors.add(user))
    assert not is_announced(lambda: market.traders.create(member=member).save())
    assert not is_announced(lambda: user.save(update_fields=["last_login"]))
    assert not is_announced(session(seats={}).flush)
    assert is_announced(session(_auth_user_id=str(user.pk)).flush)
    assert is_announced(user.save)
    assert is_announced(lambda: market.instructors.remove(user))
    assert is_announced(user.markets.clear)
    assert is_announced(seat.keys.all().delete)
    assert is_announced(seat.save)
    assert is_announced(seat.delete)
    assert is_announced(user.delete)


def lose_the_database():
    raise OperationalError


@pytest.mark.parametrize(
    ("second_check", "outcome"),
    [(lambda: True, ["before", "after"]), (lambda: False, ["closed"]), (lose_the_database, ["closed"])],
    ids=["seated", "unseated", "no database"],
)
@pytest.mark.django_db
def test_a_check_that_began_before_a_change_lets_nothing_out(second_check, outcome):
    began, changed, happened = threading.Event(), threading.Event(), []

    def first_check():
        began.set()
        return changed.wait(PATIENCE)

    async def play():
        checks, done = iter([first_check, second_check]), asyncio.Event()

        async def note(text="closed"):
            happened.append(text)
            if text != "before":
                check.stop()
                done.set()

        def is_seated():
            return next(checks)()

        check = SeatCheck(is_seated, note, note)
        check.recheck()
        await check.send("before")
        await asyncio.to_thread(began.wait, PATIENCE)
        check.recheck()
        await check.send("after")
        changed.set()
        await asyncio.wait_for(done.wait(), PATIENCE)

    # In a thread, because Playwright may have an event loop running in this one.
    playing = threading.Thread(target=asyncio.run, args=[play()])
    playing.start()
    playing.join()

    assert happened == outcome
