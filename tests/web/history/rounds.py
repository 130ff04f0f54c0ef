"""A market of bots and people in the test's own database, and all that can be read of it."""

import random
import sys

from django.contrib.auth.models import User
from django.test import Client

from exchange_sim.cases.library import DEMO
from exchange_sim.classroom.accounts import qualified
from exchange_sim.engine import commands as c
from tests.runners import Bench
from webui.access import rate_limits, seats
from webui.markets import lifecycle
from webui.markets.rounds import add_firms, start_round
from webui.models import Market, Trader


def forget_caches():
    """So that what is read next comes from the database, as in a new process."""
    for name, module in list(sys.modules.items()):
        if name.startswith(("webui.history.", "webui.results.", "webui.surveillance.", "webui.rit.")):
            for attribute, value in vars(module).items():
                if hasattr(value, "cache_clear"):
                    value.cache_clear()
                elif attribute in ("_kept", "_known"):
                    value.clear()


class Class(Bench):
    def __init__(self, code="CLASS"):
        self.room = Market.objects.create(code=code, name="A class", case=DEMO.key)
        add_firms(self.room)
        self.round = start_round(self.room, DEMO.setup(), DEMO)
        self.user = User.objects.create_user(code)
        self.room.instructors.add(self.user)
        boss = Trader.objects.get(pk=seats.instructor_seat(self.user, self.room).trader_id)
        people = [self.room.traders.create(name=name, member=self.room.members.first()) for name in ("Ada", "Ben")]
        self.ada, self.ben = (one.account for one in people)
        self.keys = {one.account: seats.issue_key(one) for one in (boss, *people)}
        self.boss, self.dice = boss.account, random.Random(1)
        self.seconds, self.published, self._ids = 0.0, [], iter(range(1, 10**6))
        self.restart()

    def trade(self, turns):
        """Orders of many kinds, some of which rest, fill, are cancelled or are refused."""
        for _ in range(turns):
            trader, side = self.dice.choice([self.ada, self.ben]), self.dice.choice(["buy", "sell"])
            price = f"{self.dice.randint(990, 1_010) / 100:.2f}"
            terms = self.dice.choice([{}, {}, {"dark": True}, {"display": 100}, {"anonymous": True}, {"display": 7}])
            order = self.order(trader, side, self.dice.choice([50, 200, 300]), price, symbol="XYZ", **terms)
            self.turn(order, after=0.3)
            if self.dice.random() < 0.2:
                self.turn(self.sent(c.Cancel(id=order.command.id, trader=trader), trader))

    def cancel(self, trader, name):
        return self.turn(self.sent(c.Cancel(id=qualified(trader, name), trader=trader), trader))[0]

    def get(self, account, path):
        rate_limits._full_at.clear()
        rate_limits._polls_full_at.clear()
        key = self.keys[account]
        return Client().get(path, headers={"Authorization": f"Bearer {key}", "X-API-Key": key})

    def read(self, paths):
        """An archived market is read with no worker."""
        lifecycle.set_archived(self.room, True)
        forget_caches()
        answers = {(account, path): self.get(account, path) for account, path in paths}
        lifecycle.set_archived(self.room, False)
        assert [asked for asked, answer in answers.items() if answer.status_code != 200] == []
        return {asked: answer.content for asked, answer in answers.items()}
