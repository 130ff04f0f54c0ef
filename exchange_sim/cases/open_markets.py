"""Markets with no task: one full of bots, and one with none."""

from ..classroom.commands import SetRound
from ..engine.prices import dollars
from ..engine.rules import RULE_SETS
from ..engine.symbols import Symbol
from ..language import phrase
from .case import Case, CaseBot

# The name of the market that a new installation starts with.
DEMO_NAME = phrase("Demo market")

DEMO = Case(
    key="open",
    title=phrase("Open market"),
    summary=phrase("Four symbols, one of them a penny stock, kept moving by bots. No limits and no end."),
    venues={"TSX": RULE_SETS["tsx"]},
    symbols=(
        Symbol("XYZ", dollars("10.00"), "XYZ Industries"),
        Symbol("NRTH", dollars("24.50"), "Northlight Rail", mgf=599),
        Symbol("LOON", dollars("56.40"), "Loon Systems", mgf=599, participation="both"),
        Symbol("MOSS", dollars("0.42"), "Moss Lake Minerals"),
    ),
    round=SetRound(cash=dollars(1_000_000)),
    bots=(
        CaseBot("market_maker", 2_000, 4),
        CaseBot("market_maker", 3_000, 3),
        CaseBot("noise", 2_000, 2),
        CaseBot("noise", 2_500, 3),
        CaseBot("retail", 6_000, 1),
        CaseBot("informed", 4_000, 2),
    ),
)

QUIET = Case(
    key="quiet",
    title=phrase("Empty book"),
    summary=phrase("One symbol and no bots. Every order is the class's own, which suits a demonstration."),
    venues={"TSX": RULE_SETS["tsx"]},
    symbols=(Symbol("XYZ", dollars("10.00"), "XYZ Industries"),),
    round=SetRound(cash=dollars(1_000_000), leaderboard="named"),
)
