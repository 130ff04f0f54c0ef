"""The DEMO market that a new installation starts with. Its companies are invented."""

from collections.abc import Iterator
from itertools import cycle

from django.db import transaction

from exchange_sim.classroom.commands import AnyCommand, BotKind, SetBot
from exchange_sim.engine.commands import ListSymbol, SetRules
from exchange_sim.engine.prices import dollars
from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.engine.symbols import Symbol

from .founding import FIRMS, add_firms, start_round
from .models import Market

CODE = "DEMO"
SYMBOLS = (
    Symbol("XYZ", dollars("10.00"), "XYZ Industries"),
    Symbol("NRTH", dollars("24.50"), "Northlight Rail", mgf=599),
    Symbol("LOON", dollars("56.40"), "Loon Systems", mgf=599, participation="both"),
    Symbol("MOSS", dollars("0.42"), "Moss Lake Minerals"),
)
# (kind, milliseconds between turns, lots)
BOTS: tuple[tuple[BotKind, int, int], ...] = (
    ("market_maker", 2_000, 4),
    ("market_maker", 3_000, 3),
    ("noise", 2_000, 2),
    ("noise", 2_500, 3),
    ("retail", 6_000, 1),
    ("informed", 4_000, 2),
)


def setup() -> Iterator[AnyCommand]:
    yield SetRules(venue="TSX", rules=RULE_SETS["tsx"])
    members = cycle(FIRMS)
    for symbol in SYMBOLS:
        yield ListSymbol(settings=symbol)
        for number, (kind, every_ms, lots) in enumerate(BOTS, 1):
            name = f"{symbol.symbol}-{number}"
            yield SetBot(name=name, kind=kind, symbol=symbol.symbol, member=next(members), every_ms=every_ms, lots=lots)
        next(members)


@transaction.atomic
def found_demo() -> None:
    market = Market.objects.create(code=CODE, name="Demo market")
    add_firms(market)
    start_round(market, setup())
