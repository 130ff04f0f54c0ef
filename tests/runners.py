"""A worker's station on the real database, with a clock that the test moves."""

import itertools
import json

import msgspec

from exchange_sim.classroom.accounts import qualified
from exchange_sim.engine import commands as c
from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.engine.symbols import Symbol
from exchange_sim.views.statements import Viewer
from exchange_sim.worker.messages import FOLLOWERS, Reply, Request, Send, Update, key_for
from exchange_sim.worker.runner import MarketRunner
from tests.trading import priced
from webui.history.storage import DatabaseJournal
from webui.markets.rounds import start_round
from webui.models import Market

_codes = itertools.count()


class Bench:
    def __init__(self, rules="tsx", setup=None):
        rules = RULE_SETS[rules] if isinstance(rules, str) else rules
        setup = setup or [c.SetRules(venue="MAIN", rules=rules), c.ListSymbol(settings=Symbol("XYZ"))]
        self.round = start_round(Market.objects.create(code=f"B{next(_codes)}"), setup)
        self.seconds, self.published, self._ids = 0.0, [], itertools.count(1)
        self.restart()

    def restart(self):
        """As after `kill -9`: nothing is saved first."""
        self.runner = MarketRunner(DatabaseJournal(), self.round.pk, lambda: self.seconds)

    @property
    def market(self):
        return self.runner.live.engine

    def turn(self, *bodies, after=0.0):
        """The replies. What sockets get gathers in `published`, as audience and message. `updates` are this turn's."""
        self.seconds += after
        messages = self.runner.turn([Request(body, "reply", str(number)) for number, body in enumerate(bodies)])
        published = [(to.rpartition(":")[2], data) for to, data in messages if to != "reply"]
        self.published += [(to, json.loads(data)) for to, data in published if to != FOLLOWERS]
        self.updates = [msgspec.json.decode(data, type=Update) for to, data in published if to == FOLLOWERS]
        return [msgspec.json.decode(data, type=Reply).body for to, data in messages if to == "reply"]

    def order(self, trader, side, quantity, price=None, name=None, **terms) -> Send:
        order_id = qualified(trader, name or f"o{next(self._ids)}")
        fields = priced({"price": price, **terms})
        return self.sent(c.NewOrder(id=order_id, trader=trader, side=side, quantity=quantity, **fields), trader)

    def sent(self, command, trader="boss", ref=None) -> Send:
        return Send(key_for(trader, command, ref), command, Viewer(trader, getattr(command, "member", None)))
