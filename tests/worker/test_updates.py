"""What a web process hears of a market must be what the market holds, after every turn."""

import msgspec
import pytest
from msgspec.structs import replace

from exchange_sim.cases import CASES
from exchange_sim.classroom.accounts import qualified
from exchange_sim.classroom.commands import EndRound, News, SetLimits
from exchange_sim.clearing.commands import Split
from exchange_sim.engine import commands as c
from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.engine.symbols import Symbol
from exchange_sim.views.statements import Viewer
from exchange_sim.worker import topics as t
from exchange_sim.worker.messages import FOLLOWERS, IDLE_SECONDS, Follow, Request
from tests.random_trading import random_commands
from tests.runners import Bench
from webui.history.orders import Choice, own_orders
from webui.live import kept_orders
from webui.live.followed import FollowedMarket
from webui.live.kept_orders import KeptOrders

pytestmark = pytest.mark.django_db

ANN = Viewer("ann", "A")


class Followed(Bench):
    def __init__(self, *arguments, **options):
        super().__init__(*arguments, **options)
        self.heard = FollowedMarket()
        self.topics = [t.TermsOfRound(), t.AccountOf("ann"), t.AccountOf("bob"), t.BulletinOf("ann", "A")]
        for book in self.market.books():
            name = book.symbol.symbol
            self.topics += [t.QuotesOf(name), t.BooksOf(name), t.DepthOf(name, book.venue, 5)]
        self.follow()

    def follow(self):
        self.turn(Follow(ANN, self.topics))
        self.heard.note_answered(ANN)

    def turn(self, *bodies, after=0.0):
        replies = super().turn(*bodies, after=after)
        for update in self.updates:
            self.heard.hear(update)
        return replies

    def read(self):
        self.heard.note_answered(ANN)
        return self.heard.read(ANN, self.topics)

    def check(self):
        classroom = self.runner.live.classroom
        for topic, view in zip(self.topics, self.read(), strict=True):
            heard, true = view.value, topic.view(classroom)
            if isinstance(topic, t.BulletinOf):
                heard = replace(heard, tenders=[one for one in heard.tenders if classroom.elapsed() < one.expires])
            assert msgspec.json.encode(heard) == msgspec.json.encode(true), topic
        self.turn(self.heard.heartbeat())


def two_symbols(*rules):
    venues = [c.SetRules(venue=f"V{number}", rules=RULE_SETS[name]) for number, name in enumerate(rules)]
    return [*venues, *(c.ListSymbol(settings=Symbol(name)) for name in ("XYZ", "ABC"))]


def told(orders):
    return [(order.number, order.id, order.status, order.record()) for order in orders]


@pytest.mark.parametrize(("seed", "rules"), list(enumerate([("tsx", "alpha"), ("tsx-2024",), ("batch", "nyse")])))
def test_views_and_orders_follow_every_kind_of_command(seed, rules, monkeypatch):
    monkeypatch.setattr(kept_orders, "LATEST", 6)
    bench, kept, answered = Followed(setup=two_symbols(*rules)), KeptOrders(), 0
    choices = [Choice(), Choice(["open"]), Choice(limit=3), Choice(["filled"], limit=1), Choice(before=9, limit=2)]
    for number, command in enumerate(random_commands(bench.market, seed, 150)):
        named = (
            replace(command, id=qualified(command.trader, command.id)) if isinstance(command, c.Entered) else command
        )
        bench.turn(bench.sent(named), after=0.3)
        bench.check()
        # Commands go on between the reading of the database and its result.
        if number == 30:
            bench.heard.orders["ann"], stored = kept, KeptOrders.stored(bench.round.pk, "ann")
        elif number == 45:
            kept.fill(*stored)
        for choice in choices if number % 5 == 0 else ():
            if (found := kept.chosen(choice)) is not None:
                assert told(found) == told(own_orders(bench.round.pk, "ann", choice)), choice
                answered += 1

    assert answered > 40
    assert kept.chosen(Choice()) is None


@pytest.mark.parametrize("case", ["liquidity", "double-auction", "bubble"])
def test_views_follow_bots_tenders_experiments_and_the_end_of_a_round(case):
    bench = Followed(setup=list(CASES[case].setup()))
    symbol = next(iter(bench.market.listings))
    steps = [SetLimits(gross=100, fine=100), News(headline="A recall"), Split(symbol=symbol, new=2), EndRound()]
    for step in steps:
        for trader, side in (("ann", "buy"), ("bob", "sell")) * 3:
            bench.turn(bench.order(trader, side, bench.market.book().lot * 2), after=5)
            bench.check()
        bench.turn(bench.sent(step))
        bench.check()


def test_an_update_goes_out_before_the_answer_and_holds_only_what_changed():
    bench = Followed(setup=two_symbols("tsx"))
    order = bench.order("bob", "buy", 100, "9.99", symbol="ABC")
    bench.turn(Follow(order.viewer, []))

    (first, _update), (second, _answer), *_ = bench.runner.turn([Request(order, "reply")])
    bench.turn(bench.order("bob", "buy", 100, "9.50", symbol="ABC"))

    assert (first.endswith(FOLLOWERS), second) == (True, "reply")
    assert {topic for topic, _view in bench.updates[0].views} == {t.BooksOf("ABC"), t.DepthOf("ABC", "V0", 5)}


def test_a_market_that_nobody_polls_publishes_one_update_only():
    bench = Bench()
    bench.turn()
    bench.turn(bench.order("ann", "buy", 100, "9.99"))

    assert bench.updates == []


def test_what_was_heard_is_void_once_another_worker_has_the_market():
    bench = Followed()
    old = bench.runner
    bench.restart()

    bench.turn(bench.order("ann", "buy", 100, "9.99"))
    assert bench.read() is None
    bench.follow()
    bench.check()

    bench.runner = old
    bench.follow()
    assert bench.read() is None


def test_a_topic_that_is_not_read_is_dropped_on_both_sides():
    bench = Followed()
    bench.heard.orders["ann"] = KeptOrders()
    for _ in range(3):
        bench.heard.read(ANN, [t.TermsOfRound()])
        bench.turn(bench.heard.heartbeat(), after=IDLE_SECONDS / 2)

    assert bench.heard.read(ANN, [t.TermsOfRound()])
    assert bench.heard.read(ANN, [t.AccountOf("ann")]) is None
    assert bench.heard.orders == {}
    bench.turn(bench.order("ann", "buy", 100, "9.99"))
    assert bench.updates == []
