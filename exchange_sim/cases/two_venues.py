from decimal import Decimal

from msgspec.structs import replace

from ..classroom.commands import SetFees, SetLimits, SetRound
from ..engine.prices import dollars
from ..engine.rules import RULE_SETS
from ..engine.symbols import Symbol
from ..language import phrase
from .case import Case, CaseBot

TWO_VENUES = Case(
    key="two-venues",
    title=phrase("Two venues and a speed bump"),
    summary=phrase(
        "One share on TSX and on Alpha, whose speed bump is stretched to seconds. Which quotes can you reach?"
    ),
    venues={"TSX": RULE_SETS["tsx"], "ALPHA": replace(RULE_SETS["alpha"], delay_ms=(2_000, 3_000))},
    symbols=(Symbol("TIDE", dollars("38.00"), "Tidewater Telecom"),),
    round=SetRound(minutes=Decimal(8), leaderboard="named", cash=dollars(1_000_000)),
    limits=SetLimits(gross=6_000, order_size=2_000, rate=10),
    fees=SetFees(maker=0, taker=dollars("0.001")),
    bots=(
        CaseBot("market_maker", 1_500, 4, "TSX"),
        CaseBot("market_maker", 3_000, 5, "ALPHA"),
        CaseBot("noise", 1_200, 3, "TSX"),
        CaseBot("noise", 2_000, 3, "ALPHA"),
        CaseBot("informed", 3_000, 3, "TSX"),
        CaseBot("arbitrageur", 8_000, 5, "TSX"),
    ),
    brief=(
        phrase(
            "TIDE trades on two venues. When the bid on one is above the ask on the other, buy there and sell here."
        ),
        phrase(
            "Orders and cancels sent to Alpha wait two to three seconds. "
            "Post-only orders, of 500 shares or more, do not."
        ),
        phrase(
            "Try both roles: take a price on Alpha, and quote there with post-only orders that you can pull in time."
        ),
    ),
    debrief=(
        phrase("Compare fill rates. How often was an Alpha quote gone when your order came out of the speed bump?"),
        phrase("An arbitrage with one leg missing is a position. Who was left holding one, and what did it cost?"),
        phrase(
            "The speed bump protects those who quote, at the cost of those who take. "
            "Is that why Alpha's quotes are not protected? Look for trade-throughs on the tape."
        ),
    ),
)
