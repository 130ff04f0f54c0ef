import random
from collections.abc import Iterator
from decimal import Decimal

from ..classroom.commands import News, SetFees, SetLimits, SetRound
from ..engine.prices import dollars
from ..engine.rules import RULE_SETS
from ..engine.symbols import Symbol
from ..language import phrase, scripted
from .case import Case, CaseBot

# Each story has a symbol, a headline, and the percentage by which it moves the symbol's value.
STORIES = (
    ("KEEL", scripted("Keel Shipyards wins a ferry contract worth a fifth of its yearly sales"), "3.5"),
    ("KEEL", scripted("Keel Shipyards warns that steel costs will cut its margin"), "-2.5"),
    ("KEEL", scripted("Workers at Keel Shipyards vote to strike"), "-2"),
    ("KEEL", scripted("Keel Shipyards reports a record profit, exactly as analysts expected"), "0"),
    ("KEEL", scripted("Keel Shipyards settles a lawsuit for far less than it had set aside"), "1.5"),
    ("FERN", scripted("Fern Therapeutics' trial meets its main goal"), "5"),
    ("FERN", scripted("The regulator asks Fern Therapeutics for another year of data"), "-4"),
    ("FERN", scripted("Fern Therapeutics unveils a new logo"), "0"),
    ("FERN", scripted("A rival drops the drug that competed with Fern Therapeutics' own"), "2.5"),
    ("FERN", scripted("Fern Therapeutics will sell new shares at a discount"), "-2"),
)


def _news(rng: random.Random) -> Iterator[News]:
    for number, (symbol, headline, move) in enumerate(rng.sample(STORIES, 7)):
        second = 30 + 60 * number + rng.randrange(20)
        yield News(headline=headline, symbol=symbol, move_percent=Decimal(move), second=second, scripted=True)


NEWS_TRADING = Case(
    key="news",
    title=phrase("Trading on news"),
    summary=phrase("Headlines move two companies' worth. Judge each one, and trade before the price has caught up."),
    venues={"TSX": RULE_SETS["tsx"]},
    symbols=(Symbol("KEEL", dollars("18.00"), "Keel Shipyards"), Symbol("FERN", dollars("7.50"), "Fern Therapeutics")),
    round=SetRound(minutes=Decimal(8), leaderboard="named", cash=dollars(200_000), shares=1_000),
    limits=SetLimits(cash=True, gross=12_000, net=8_000, order_size=3_000, rate=10),
    fees=SetFees(maker=0, taker=dollars("0.005")),
    bots=(
        CaseBot("market_maker", 1_500, 8),
        CaseBot("market_maker", 2_500, 6),
        CaseBot("noise", 1_500, 3),
        CaseBot("retail", 5_000, 1),
        CaseBot("momentum", 2_500, 3),
        CaseBot("informed", 1_500, 4),
    ),
    script=_news,
    brief=(
        phrase(
            "News about KEEL and FERN comes about once a minute. "
            "A story moves a share's worth by up to 5%, or not at all."
        ),
        phrase("Professionals need about ten seconds to react. After that, the price will have moved without you."),
        phrase(
            "Give your orders a limit: when everyone buys at once, "
            "the last to arrive pays more than the news was worth."
        ),
    ),
    debrief=(
        phrase(
            "On the chart of price against value, how long did each story take to reach the price? Did it overshoot?"
        ),
        phrase(
            "What happened to spread and depth just after each headline? Who was on the other side of the first trades?"
        ),
        phrase("Some headlines held nothing new. Did anyone trade on them? Only a surprise moves value."),
    ),
)
