"""A bust or a correction leaves what there would have been had the trade been right from the start."""

import json
import random
import zlib
from collections import defaultdict
from decimal import Decimal

import msgspec
import pytest

from exchange_sim.classroom import commands as cc
from exchange_sim.classroom.classroom import Classroom, ClassroomState
from exchange_sim.clearing import commands as k
from exchange_sim.clearing.positions import Position
from exchange_sim.engine import commands as c
from exchange_sim.engine.events import Corrected, Rejected
from exchange_sim.engine.matching_engine import FIRST_DATE, MatchingEngine
from exchange_sim.engine.prices import dollars
from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.engine.symbols import Symbol
from exchange_sim.engine.trades import Trade
from exchange_sim.views.blotter import Blotter
from exchange_sim.worker import corrections, live_market
from exchange_sim.worker.messages import Send
from tests.runners import Bench
from webui.history import storage
from webui.history.rows import decode_order

ACCOUNTS = ("ann", "bob", "bot:cat")


class InMemory:
    """A market that holds all of its day's trades, as a scenario's does."""

    def __init__(self, rules="price-time", date=FIRST_DATE):
        self.classroom = Classroom.around(
            MatchingEngine({"MAIN": RULE_SETS[rules]}, [Symbol("XYZ"), Symbol("ABC")], date=date)
        )
        self.blotter, self.records, self.events = Blotter(), {}, []

    def do(self, command):
        events = self.classroom.apply(command)
        self.records |= self.blotter.follow(events, self.classroom.engine, {}, 0)
        self.events += events
        return not any(isinstance(event, Rejected) for event in events)

    def restart(self):
        state = msgspec.json.encode(self.classroom.state())
        self.classroom = Classroom.restored(msgspec.json.decode(state, type=ClassroomState))

    def record(self, order_id):
        return self.records[order_id]


class Live:
    """A worker's market, which has to look its trades up."""

    def __init__(self, rules="price-time"):
        listings = [c.ListSymbol(settings=Symbol(name)) for name in ("XYZ", "ABC")]
        self.bench, self.sent = Bench(setup=[c.SetRules(venue="MAIN", rules=RULE_SETS[rules]), *listings]), 0

    @property
    def classroom(self):
        return self.bench.runner.live.classroom

    @property
    def events(self):
        entries = self.bench.round.entries.order_by("sequence")
        return [event for entry in entries for event in live_market.decode_events(entry.events)]

    def do(self, command):
        self.sent += 1
        [answer] = self.bench.turn(Send(f"key{self.sent}", command, None), after=0.002)
        return answer.refusal is None

    def restart(self):
        self.bench.restart()

    def record(self, order_id):
        return decode_order(self.bench.round.orders.get(order_id=order_id).record)

    def drop_histories(self):
        """Makes the snapshots like those of format 1's first release."""
        self.bench.runner.put_away()
        for row in self.bench.round.checkpoints.all():
            saved = json.loads(zlib.decompress(row.state))
            del saved["classroom"]["exchange"]["histories"]
            row.state = zlib.compress(json.dumps(saved).encode())
            row.save()
        self.restart()


@pytest.fixture
def live(db, monkeypatch):
    monkeypatch.setattr("exchange_sim.engine.tape.JOURNALLED_TAPE", 2)
    monkeypatch.setattr(storage, "TRADES_A_PAGE", 3)
    for module in (live_market, corrections):
        monkeypatch.setattr(module, "CHECKPOINT_EVERY", 9)
    return Live


@pytest.fixture(params=["in memory", "live"])
def kind(request):
    return InMemory if request.param == "in memory" else request.getfixturevalue("live")


def trade(market, buyer, seller, quantity, price, symbol="XYZ"):
    number = market.classroom.engine.public_trades + 1
    for account, side in ((seller, "sell"), (buyer, "buy")):
        terms = {"trader": account, "side": side, "quantity": quantity, "price": price, "symbol": symbol}
        assert market.do(c.NewOrder(id=f"{account}/{side}{number}", **terms))
    return number


def accounts_in(market):
    classroom = market.classroom
    held = classroom.exchange.ledger.accounts
    return {
        account: (
            classroom.cash(account),
            classroom.arrangements.fees.paid.get(account, 0),
            classroom.exchange.settled_cash(account),
            {symbol: position for symbol, position in held.get(account, {}).items() if position != Position()},
        )
        for account in ACCOUNTS
    }


def random_step(dice, *, deposits):
    buyer, seller, symbol = dice.choice(ACCOUNTS), dice.choice(ACCOUNTS), dice.choice(["XYZ", "XYZ", "ABC"])
    quantity, price = dice.choice([100, 100, 200, dice.randint(1, 500)]), 100 * dice.randint(900, 1_100)
    steps = [
        (14, ["trade", buyer, seller, quantity, price, symbol]),
        (
            2,
            [
                "tender",
                buyer,
                cc.Tender(symbol=symbol, side=dice.choice(["buy", "sell"]), quantity=quantity, price=price),
            ],
        ),
        (2 * deposits, ["do", k.Deposit(account=buyer, shares=(k.Block(symbol, quantity),))]),
        (1, ["do", k.Exercise(series="call", trader="ann", contracts=1)]),
        (1, ["do", cc.SetFees(maker=-dice.randint(0, 30), taker=dice.randint(0, 30))]),
        (0.5, ["do", c.NextDay(), c.Open()]),
        (0.7 * (not deposits), ["do", k.Split(symbol=symbol, new=3, old=2)]),
        (0.5 * (not deposits), ["do", k.Dividend(symbol=symbol, amount=500)]),
    ]
    return dice.choices([step for _, step in steps], [weight for weight, _ in steps])[0]


def take(market, step):
    market.do(c.Wait(at=market.classroom.engine.now + 2))
    if step[0] == "trade":
        return step[3] and trade(market, *step[1:])
    commands = step[1:]
    if step[0] == "tender":
        number = market.classroom.arrangements.bulletins.issued + 1
        commands = [step[2], cc.AnswerTender(tender=number, trader=step[1], accept=True)]
    assert all(market.do(command) for command in commands)
    return None


def play_and_compare(market, seed, upgrade_at=None):
    """The model is a second market, which is sent each trade on its final terms and never corrects any."""
    model = InMemory(date=market.classroom.engine.date)
    dice, trades, made = random.Random(seed), {}, 0
    steps = [
        [
            "do",
            k.ListSeries(series="call", strike=dollars(9)),
            k.Grant(series="call", contracts=99, long="ann", short="bob"),
        ]
    ]
    take(market, steps[0])
    for turn in range(45):
        if turn == upgrade_at:
            market.drop_histories()
        if dice.random() < 0.1:
            market.restart()
        if trades and turn >= (upgrade_at or 0) and dice.random() < 0.3:
            number = dice.choice(list(trades))
            quantity, price = dice.choice([0, dice.randint(1, 400)]), 100 * dice.randint(900, 1_100)
            if market.do(c.Correct(trade=number, quantity=quantity, price=price) if quantity else c.Bust(trade=number)):
                trades[number][3:5] = quantity, price
                made += 1
            continue
        steps.append(random_step(dice, deposits=seed % 2))
        if number := take(market, steps[-1]):
            trades[number] = steps[-1]
    for step in steps:
        take(model, step)
    assert accounts_in(market) == accounts_in(model), seed
    return made


def test_any_day_ends_as_if_its_trades_had_been_right_from_the_start():
    assert sum(play_and_compare(InMemory(), seed) for seed in range(80)) > 250


def test_so_does_a_live_markets_day_across_restarts(live):
    assert sum(play_and_compare(live(), seed) for seed in range(10)) > 30


def test_so_does_a_day_that_began_in_snapshots_with_no_history(live):
    assert sum(play_and_compare(live(), seed, upgrade_at=28) for seed in range(20, 32)) > 12


def test_a_busted_sale_leaves_the_purchase_as_it_was(kind):
    market = kind()
    trade(market, "ann", "bob", 100, dollars("10.00"))
    trade(market, "bob", "ann", 100, dollars("10.40"))

    assert market.do(c.Bust(trade=2))

    held = market.classroom.exchange.ledger.accounts
    assert [(held[name]["XYZ"].cost, held[name]["XYZ"].realised) for name in ("ann", "bob")] == [
        (dollars(1_000), 0),
        (dollars(-1_000), 0),
    ]


def test_the_dealers_and_the_makers_costs_follow_a_bust_by_consent_or_ruling(kind):
    market, dice = kind("tsx"), random.Random(1)
    for number in range(40):
        side, price = dice.choice(
            [("buy", 99_900 - 100 * dice.randrange(5)), ("sell", 100_100 + 100 * dice.randrange(5))]
        )
        market.do(c.NewOrder(id=f"bob/{number}", trader="bob", side=side, quantity=100, price=price))
        other = "sell" if side == "buy" else "buy"
        market.do(c.NewOrder(id=f"ann/{number}", trader="ann", side=other, quantity=dice.choice([30, 130, 200])))
        if number == 0:
            market.do(c.Tune(mgf=599))
    sales = {event.number: event for event in market.events if isinstance(event, Trade)}
    for number in dice.sample(sorted(sales), 12):
        assert market.do(c.Bust(trade=number, trader=sales.pop(number).buy.owner))
        if number in market.classroom.engine.correction_requests:
            assert market.do(c.Consent(trade=number, allow=True))

    expected = defaultdict(Position)
    for sale in sales.values():
        if sale.buy.owner != sale.sell.owner:
            expected[sale.buy.owner].trade(sale.quantity, sale.price)
            expected[sale.sell.owner].trade(-sale.quantity, sale.price)
    assert set(expected) == {"ann", "bob", "DEALER", "MAKER"}
    assert {name: held["XYZ"] for name, held in market.classroom.exchange.ledger.accounts.items()} == expected


def test_a_stop_that_the_bust_sets_off_comes_after_it(kind):
    market = kind()
    trade(market, "ann", "bob", 200, dollars(9))
    trade(market, "ann", "bob", 100, dollars(11))
    market.do(c.NewOrder(id="bob/bid", trader="bob", side="buy", quantity=100, price=dollars("9.50")))
    market.do(c.NewOrder(id="ann/stop", trader="ann", side="sell", quantity=100, stop=dollars("9.50")))

    market.do(c.Bust(trade=2))

    held = market.classroom.exchange.ledger.accounts["ann"]["XYZ"]
    assert (held.shares, held.cost, held.realised) == (100, dollars(900), dollars(50))


def test_shares_that_came_in_at_a_busted_price_count_from_the_sale_before(kind):
    market = kind()
    market.do(cc.SetRound(shares=100, cash=dollars(50)))
    trade(market, "ann", "bob", 100, dollars("10.10"))
    trade(market, "ann", "bob", 100, dollars("101"))
    market.do(cc.Enrol(account="late"))

    market.do(c.Bust(trade=2))

    assert (market.classroom.profit("late"), market.classroom.cash("late")) == (0, dollars(50))
    assert market.classroom.exchange.ledger.accounts["late"]["XYZ"].cost == dollars(1_010)


def test_a_spin_offs_shares_stay_in_the_cost_when_an_earlier_trade_in_them_is_busted(kind):
    market = kind()
    trade(market, "ann", "bob", 100, dollars(12), "ABC")
    trade(market, "ann", "bob", 100, dollars(10), "ABC")
    trade(market, "ann", "bob", 1_000, dollars(10))
    market.do(k.SpinOff(symbol="XYZ", into="ABC", new=1, old=10))

    assert market.do(c.Bust(trade=1))

    assert market.classroom.exchange.ledger.accounts["ann"]["ABC"] == Position(200, dollars(-2_000), dollars(2_000))


def test_the_records_of_open_and_finished_orders_follow(kind):
    market = kind()
    market.do(c.NewOrder(id="bob/ask", trader="bob", side="sell", quantity=500, price=dollars(10)))
    market.do(c.NewOrder(id="ann/bid", trader="ann", side="buy", quantity=200))

    def after(command):
        assert market.do(command)
        market.restart()
        records = map(market.record, ("ann/bid", "bob/ask"))
        return [(one.status, one.quantity, one.filled, Decimal(one.value) / 10_000, one.open) for one in records]

    assert after(c.Correct(trade=1, quantity=50, price=dollars(9))) == [
        ("cancelled", 200, 50, 450, 0),
        ("open", 500, 50, 450, 300),
    ]
    assert after(c.Correct(trade=1, quantity=300)) == [("filled", 300, 300, 2_700, 0), ("open", 600, 300, 2_700, 300)]
    assert after(c.Bust(trade=1)) == [("cancelled", 200, 0, 0, 0), ("open", 500, 0, 0, 300)]


def test_a_trader_is_told_of_the_corrected_order_and_the_worker_forgets_it_again(live):
    market = live()
    trade(market, "ann", "bob", 100, dollars(10))
    market.bench.published.clear()

    market.do(c.Bust(trade=1))

    [statement] = [message for to, message in market.bench.published if to == "ann"]
    assert [order["status"] for order in statement["orders"]] == ["cancelled"]
    assert market.bench.runner.live.blotter.finished == {}


def test_a_live_markets_history_does_not_grow_with_trading(live):
    market = live()
    for number in range(20):
        trade(market, "ann", "bob", 100, dollars(10) + 100 * number)
    market.do(c.Bust(trade=3))

    assert any(isinstance(event, Corrected) for event in market.events)
    assert market.classroom.state().exchange.histories == {}
