from decimal import Decimal

from ..classroom.commands import SetFees, SetLimits, SetRound
from ..engine.prices import dollars
from ..engine.rules import RULE_SETS
from ..engine.symbols import Symbol
from ..language import phrase
from .case import Case, CaseBot

MARKET_MAKING = Case(
    key="market-making",
    title=phrase("Market making"),
    summary=phrase("Quote both sides, earn the spread and the rebate, and keep your inventory from running away."),
    venues={"TSX": RULE_SETS["tsx"]},
    symbols=(Symbol("PINE", dollars("85.00"), "Pinecrest Foods"),),
    round=SetRound(minutes=Decimal(8), leaderboard="named", cash=dollars(1_000_000)),
    limits=SetLimits(gross=5_000, order_size=2_000, rate=10),
    fees=SetFees(maker=dollars("-0.002"), taker=dollars("0.003")),
    bots=(
        CaseBot("market_maker", 5_000, 2),
        CaseBot("noise", 700, 3),
        CaseBot("noise", 900, 4),
        CaseBot("noise", 1_200, 2),
        CaseBot("retail", 4_000, 1),
        CaseBot("informed", 7_000, 1),
    ),
    brief=(
        phrase(
            "You make a market in PINE. Keep a bid and an ask in the book, and earn the difference when both trade."
        ),
        phrase("An order that rests earns a rebate when it trades. An order that takes pays a fee."),
        phrase(
            "Most traders here know nothing, but one knows where the price is going. "
            "When your position grows, move your quotes so that it shrinks. Try to finish with no shares."
        ),
    ),
    debrief=(
        phrase(
            "Compare realised with unrealised profit. The first is mostly spread; the second is a bet on the price, "
            "which a market maker is not paid to take."
        ),
        phrase(
            "Look at price against value. When they parted, whose quotes were hit? "
            "That loss is adverse selection, and the spread has to pay for it."
        ),
        phrase(
            "Did the spread narrow as the class competed? Once it is one tick, only the place in the queue is left. "
            "Who gained from broker priority?"
        ),
    ),
)
