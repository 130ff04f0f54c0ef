import random
from collections.abc import Iterator
from decimal import Decimal

from ..classroom.commands import SetFees, SetLimits, SetRound, Tender
from ..engine.prices import dollars
from ..engine.rules import RULE_SETS
from ..engine.symbols import Symbol
from ..language import phrase
from .case import Case, CaseBot


def _tenders(rng: random.Random) -> Iterator[Tender]:
    """Yields four tenders. Some are worth taking, and some pay less than it costs to unwind them."""
    edges = ["0.6", "0.4", "0.25", "0.05"]
    rng.shuffle(edges)
    for number, edge in enumerate(edges):
        yield Tender(
            symbol="GRNT",
            side=rng.choice(["buy", "sell"]),
            quantity=rng.choice([3_000, 5_000, 8_000]),
            edge_percent=Decimal(edge),
            second=20 + 120 * number,
            scripted=True,
        )


BLOCK_ORDER = Case(
    key="block-order",
    title=phrase("Working a block order"),
    summary=phrase("Take a client's block at a discount, then trade out of it without moving the price against you."),
    venues={"TSX": RULE_SETS["tsx"]},
    symbols=(Symbol("GRNT", dollars("32.00"), "Granite Bay Energy"),),
    round=SetRound(minutes=Decimal(10), leaderboard="named", cash=dollars(2_000_000)),
    limits=SetLimits(gross=15_000, order_size=10_000, rate=10),
    fees=SetFees(maker=0, taker=dollars("0.002")),
    bots=(
        CaseBot("market_maker", 1_200, 20),
        CaseBot("market_maker", 2_000, 15),
        CaseBot("noise", 800, 12),
        CaseBot("noise", 1_200, 8),
        CaseBot("momentum", 3_000, 5),
        CaseBot("informed", 2_000, 10),
        CaseBot("block_seller", 5_000, 5),
    ),
    script=_tenders,
    brief=(
        phrase(
            "Clients will offer you blocks of GRNT, a little away from the market. You may take each or decline it."
        ),
        phrase(
            "Before you take one, read the depth: what would it cost to trade that many shares? "
            "Your classmates have the same offer."
        ),
        phrase(
            "Then trade back to no position. A market order is quick and dear; limit orders, icebergs and dark orders "
            "are cheaper, but the price may move while you wait."
        ),
    ),
    debrief=(
        phrase("Which tenders paid more than they cost to unwind? The smallest discount was there to be declined."),
        phrase(
            "Compare cost against arrival price with cost against VWAP. Who paid for speed, "
            "and who was caught by the price while waiting?"
        ),
        phrase(
            "Find each tender on the chart of price against value. The dip and recovery is temporary price impact, "
            "made deeper by everyone trading the same way at once."
        ),
    ),
)
