from decimal import Decimal

import pytest

from exchange_sim.bots.players import MOVES_A_TURN
from exchange_sim.classroom.commands import PaceRecording, Pause, PlayRecording, Resume, StopRecording
from exchange_sim.engine.commands import Halt, NewOrder, Open
from exchange_sim.files.lobster import read_flow
from exchange_sim.worker.live_market import decode_command
from tests.files.saving import order_flow
from tests.runners import Bench
from webui.models import Entry, TradeRow

pytestmark = pytest.mark.django_db


class Deck(Bench):
    """A market with a recording of one move a second."""

    def __init__(self, orders=10, rules="tsx", data=None):
        super().__init__(rules)
        recording = read_flow(data or order_flow(orders), "flow").recording
        self.number = self.round.market.recordings.create(name="flow", data=recording.data).pk
        self._refs = iter(range(1_000))

    def do(self, command):
        return self.turn(self.sent(command, ref=str(next(self._refs))), after=0.05)[0].refusal

    def play(self, speed=1, symbol="REAL", recording=None):
        return self.do(PlayRecording(recording=recording or self.number, symbol=symbol, speed=Decimal(speed)))

    def wait(self, seconds, turns=4):
        for _ in range(turns):
            self.turn(after=seconds / turns)

    def progress(self, symbol="REAL"):
        return self.runner.live.classroom.arrangements.recordings.playing[symbol].progress

    def entered(self):
        commands = map(decode_command, Entry.objects.filter(round=self.round).values_list("command", flat=True))
        return [command.id for command in commands if isinstance(command, NewOrder)]

    def trades(self):
        return list(TradeRow.objects.filter(round=self.round).values_list("buyer", "seller", "quantity", "price"))


def test_a_recording_lists_its_symbol_and_plays_at_its_speed():
    deck = Deck()
    deck.play(speed=2)
    deck.wait(4.2)

    assert (deck.market.listing("REAL").symbol.previous_close, deck.progress().played) == (500_000, 9)
    assert [trade[2:] for trade in deck.trades()] == [(100, 500_000), (100, 499_900)]


def test_a_student_who_bids_higher_gets_the_real_seller():
    deck = Deck()
    deck.play()
    deck.turn(deck.order("t1", "buy", 100, "50.01", symbol="REAL"))
    deck.wait(2.5)

    assert deck.trades() == [("t1", "bot:LOBSTER:1", 100, 500_100)]


@pytest.mark.parametrize(
    ("hold", "release"),
    [
        (PaceRecording(symbol="REAL", paused=True), PaceRecording(symbol="REAL", paused=False)),
        (Pause(), Resume()),
        (Halt(), Open()),
    ],
)
def test_its_time_stands_still_while_it_cannot_trade(hold, release):
    deck = Deck()
    deck.play()
    deck.wait(1.2)
    deck.do(hold)
    deck.wait(60)
    held = deck.progress().played
    deck.do(release)
    deck.wait(1)

    assert (held, deck.progress().played) == (2, 3)


def test_a_restart_loses_no_move_and_repeats_none():
    steady, shaken = Deck(), Deck()
    for deck in (steady, shaken):
        deck.play(speed=10)
    steady.wait(5)
    for _ in range(8):
        shaken.wait(1)
        shaken.restart()

    assert steady.progress().is_over
    assert (shaken.entered(), shaken.trades()) == (steady.entered(), steady.trades())


def test_no_speed_makes_a_turn_long():
    deck = Deck(orders=100)
    deck.play(speed=10_000)
    deck.wait(10, turns=1)

    assert deck.progress().played == 1 + MOVES_A_TURN
    deck.wait(1)
    assert (deck.progress().is_over, len(deck.trades())) == (True, 100)


def test_an_order_in_the_speed_bump_is_still_cancelled():
    deck = Deck(rules="alpha", data=b"1,1,7,100,500000,1\n1,3,7,100,500000,1\n")
    deck.play()
    deck.wait(1)

    assert (deck.entered(), deck.market.orders) == (["bot:LOBSTER:1/7"], {})


def test_stopping_takes_its_orders_away_even_across_a_restart():
    deck = Deck()
    deck.play()
    deck.turn(deck.sent(StopRecording(symbol="REAL")))
    assert list(deck.market.orders) == ["bot:LOBSTER:1/1000"]

    deck.restart()
    deck.wait(1)

    assert deck.market.orders == {}
    assert deck.play() is None


def test_what_cannot_play_says_why():
    deck, other = Deck(), Deck()
    deck.play(symbol="XYZ")
    deck.play(symbol="THEIRS", recording=other.number)
    deck.play()

    assert (deck.progress("XYZ").problem, deck.progress("THEIRS").problem) == ("unsuited", "missing")
    assert (deck.play().case, deck.play(speed=0, symbol="B").case) == ("playing", "recording_speed")
    assert deck.do(StopRecording(symbol="NONE")).case == "not_playing"
