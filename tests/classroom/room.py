"""A classroom to send commands to."""

import itertools

from exchange_sim.classroom import commands as cc
from exchange_sim.classroom.classroom import Classroom
from exchange_sim.engine import commands as c
from exchange_sim.engine.events import Rejected
from exchange_sim.engine.matching_engine import MatchingEngine
from exchange_sim.engine.symbols import Symbol
from exchange_sim.teaching.refusals import why_refused
from exchange_sim.views.bulletins import bulletin_for
from tests.trading import priced, rules_of


class Room:
    """Ann is a student, and the bot has no limits. Each command's result is its refusal in words, or None."""

    def __init__(self, *setup, **switches):
        self.room = Classroom.around(
            MatchingEngine({"TSX": rules_of("tsx", **switches)}, [Symbol("XYZ"), Symbol("ABC")])
        )
        self._ids = itertools.count(1)
        for command in (*setup, cc.Enrol(account="ann", member="A")):
            assert self.do(command) is None

    def do(self, command):
        return next((why_refused(event) for event in self.room.apply(command) if isinstance(event, Rejected)), None)

    def order(self, side, quantity, price=None, trader="ann", **terms):
        terms = {"id": f"o{next(self._ids)}", **priced({"price": price, **terms})}
        return self.do(c.NewOrder(side=side, quantity=quantity, trader=trader, **terms))

    def news(self, account="ann", member="A"):
        return [item.headline for item in bulletin_for(self.room, account, member).news]
