"""An exchange to send scenario steps to."""

from exchange_sim.clearing.exchange import Exchange
from exchange_sim.engine.events import Rejected
from exchange_sim.files.fields import read_command
from exchange_sim.files.scenarios import ACTIONS, read_scenario
from exchange_sim.teaching.clearing import clearing_result, why_cleared
from exchange_sim.teaching.refusals import why_refused


class Office:
    def __init__(self, **scenario):
        self.exchange: Exchange = read_scenario({"rules": "tsx", "steps": [], **scenario}).classroom().exchange
        self.orders = 0

    def send(self, action, **fields):
        """Every event is put into words on the way, so a sentence that cannot be made fails the test."""
        events = self.exchange.apply(read_command({"action": action, **fields}, ACTIONS))
        self.told = [why_refused(event) if isinstance(event, Rejected) else why_cleared(event) for event in events]
        return events

    def do(self, action, **fields):
        events = self.send(action, **fields)
        assert not only(Rejected, events), self.told
        return events

    def refused(self, action, **fields):
        """The case of the refusal, which must have changed nothing."""
        before = self.exchange.state()
        (refusal,) = self.send(action, **fields)
        assert self.exchange.state() == before
        return refusal.case or refusal.reason

    def order(self, account, side, quantity, price, **terms):
        """An account is named by its member's letter and, if need be, a number."""
        self.orders += 1
        terms |= {"id": f"o{self.orders}", "trader": account, "member": account[0]}
        return self.send("order", side=side, quantity=quantity, price=price, **terms)

    def trade(self, buyer, seller, quantity, price, **terms):
        self.order(seller, "sell", quantity, price, **terms)
        self.order(buyer, "buy", quantity, price, **terms)

    def deposit(self, account, cash=0, **shares):
        blocks = [{"symbol": symbol, "quantity": quantity} for symbol, quantity in shares.items()]
        self.do("deposit", account=account, member=account[0], cash=cash, shares=blocks)

    def next_day(self, **fields):
        return self.do("next_day", **fields) + self.do("open")

    def settled(self, account, symbol="XYZ"):
        return self.exchange.settled_shares(account, symbol), self.exchange.settled_cash(account) / 10_000

    def traded(self, account, symbol="XYZ"):
        return self.exchange.ledger.position(account, symbol).shares, self.exchange.cash(account) / 10_000

    @property
    def result(self):
        return clearing_result(self.exchange)


def only(kind, events):
    return [event for event in events if isinstance(event, kind)]
