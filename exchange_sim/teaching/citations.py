"""Where each explanation comes from. No sentence holds a section of its own: `cite` adds it.

A venue cites its own rulebook, else TMX's Order Types and Functionality Guide, else nothing. A topic is left out
under a rulebook whose text does not say what the sentence says.
"""

from ..engine.allocation import STEPS
from ..language import phrase, say
from ..views.rulebooks import Rulebook

Sources = dict[str, str]

GUIDE = phrase("TMX guide")


def _cdcc(section: str, before_2007: str | None = None) -> Sources:
    """The 2007 amendment struck out A-902(5) and (9), so the paragraphs after them have two numbers."""
    return {"cdcc-2007": section, "cdcc-before-2007": before_2007 or section}


def _sources_of(rule: str) -> Sources:
    """Two steps can trade under one rule, as both kinds of pro rata do."""
    return {rulebook: source for step in STEPS if step.rule == rule for rulebook, source in step.sources.items()}


SOURCES: dict[str, Sources] = {
    # Fills, by their rule. A step of allocation declares its own sources.
    **{f"fill.{step.rule}": _sources_of(step.rule) for step in STEPS},
    **{f"fill.{step.rule}.bypass": step.bypass_sources for step in STEPS},
    "fill.odd_lot_dealer": {"tsx": GUIDE, "alpha": "Alpha 6.3"},
    "fill.odd_lot_book": {"alpha": "Alpha 6.3(2)(c)"},
    "fill.opening": {"tsx": GUIDE, "alpha": "Alpha 5.16"},
    "fill.closing": {"tsx-2024": GUIDE},
    "fill.cross_interference": {"tsx": "TSX 4-802(2)"},
    "fill.atx_member": {"tsx": "TSX 4-108(6)(a)(i)"},
    "fill.atx_block": {"tsx": "TSX 4-108(6)(a)(ii)"},
    "fill.atx_time": {"tsx": "TSX 4-108(6)(a)(iii)"},
    "fill.atx_member.active": {"tsx": "TSX 4-108(6)(b)(i)"},
    "fill.atx_block.active": {"tsx": "TSX 4-108(6)(b)(ii)"},
    "fill.atx_time.active": {"tsx": "TSX 4-108(6)(b)(iii)"},
    "fill.distribution": {"tsx": "TSX 4-103(4)"},
    "trade_through": {"tsx": GUIDE, "alpha": phrase("Alpha Part V, Division 6")},
    "managed_self_trade": {"tsx": GUIDE, "alpha": "Alpha 5.13"},
    "correction": {"alpha": "Alpha 5.7, 5.8"},
    # Crosses, by their kind.
    "cross.intentional": {"tsx": "TSX 4-802(2)", "alpha": "Alpha 5.11(2)"},
    "cross.anonymous": {"tsx": "TSX 4-802(1)(b)", "alpha": "Alpha 5.11(2)"},
    "cross.internal": {"tsx": "TSX 4-802(1)(a)", "alpha": "Alpha 5.19(1)"},
    "cross.contingent": {"tsx": "TSX 4-802(1)(d)", "alpha": "Alpha 5.11.1(c)"},
    "cross.basis": {"tsx": "TSX 4-802(1)(e)", "alpha": "Alpha 5.11.1(a)"},
    "cross.vwap": {"tsx": "TSX 4-802(1)(e)", "alpha": "Alpha 5.11.1(b)"},
    "cross.special_session": {"tsx": "TSX 4-802(1)(c)"},
    "cross.designated": {"tsx": "TSX 4-802(1)(f)"},
    "cross.bypass": {"alpha": "Alpha 5.11.2"},
    # Cancellations and new prices, by their cause, and other changes to an order.
    "cancel.ioc": {"tsx": GUIDE, "alpha": "Alpha 5.9"},
    "cancel.fok": {"tsx": GUIDE, "alpha": "Alpha 5.9"},
    "cancel.post_only": {"tsx": GUIDE, "alpha": "Alpha 5.9"},
    "cancel.protection": {"tsx": GUIDE, "alpha": phrase("Alpha Part V, Division 6")},
    "cancel.self_trade_newest": {"tsx": GUIDE, "alpha": "Alpha 5.14(1)"},
    "cancel.self_trade_oldest": {"tsx": GUIDE, "alpha": "Alpha 5.14(2)"},
    "cancel.self_trade_decrement": {"tsx": GUIDE, "alpha": "Alpha 5.14(3)"},
    "cancel.review": {"alpha": "Alpha 5.6(1)"},
    "cancel.close": {"tsx": GUIDE, "alpha": "Alpha 5.9"},
    "cancel.expired": {"tsx": GUIDE, "alpha": "Alpha 5.9.4"},
    "cancel.suspended": {"alpha": "Alpha 3.14(1), 4.2(5)"},
    "cancel.disconnected": {"alpha": "Alpha 5.12"},
    "cancel.delisted": {"alpha": "Alpha 7.7"},
    "reprice.tick_limit": {"tsx": GUIDE, "alpha": "Alpha 5.6(2)"},
    "reprice.last_fill": {"tsx": GUIDE, "alpha": "Alpha 5.9.2(a)"},
    "reprice.protection": {"tsx": GUIDE, "alpha": phrase("Alpha Part V, Division 6")},
    "stop": {"tsx": GUIDE, "alpha": "Alpha 5.9.5"},
    "lifted": {"alpha": "Alpha 5.16(2)"},
    "freeze": {"alpha": "Alpha 5.6(1)"},
    "kept_place": {"tsx": GUIDE, "alpha": "Alpha 5.18(4)"},
    "lost_place": {"tsx": GUIDE, "alpha": "Alpha 5.18(2), 5.18(4)"},
    "long_life": {"tsx-2024": GUIDE},
    "closing": {"tsx-2024": GUIDE},
    "reprice.closing": {"tsx-2024": GUIDE},
    "breaker": {"tsx-2024": GUIDE},
    "speed_bump": {"alpha": "Alpha 5.9.1"},
    # Why an order waits, where no fill's topic says it.
    "better_prices": {"alpha": "Alpha 5.18(1)"},
    "intent": {"tsx": "TSX 4-108(5)"},
    # Refusals, by their reason and case.
    "refusal.bad_display.limit_only": {"alpha": "Alpha 5.9.7"},
    "refusal.bad_stop": {"tsx": GUIDE, "alpha": "Alpha 5.9.5"},
    "refusal.bad_setting.mgf": {"tsx": "TSX Policy 4-802(1)(b)"},
    "refusal.post_only_too_small": {"alpha": "Alpha 5.9"},
    "refusal.unknown_trade": {"alpha": "Alpha 5.8"},
    "refusal.wrong_phase.closed": {"alpha": "Alpha 5.4(1)"},
    "refusal.wrong_phase.frozen": {"alpha": "Alpha 5.6(1)"},
    "refusal.wrong_phase.no_auction": {"alpha": "Alpha 5.17"},
    "refusal.wrong_phase.bypass": {"alpha": "Alpha 5.9.8(a)"},
    "refusal.outside_quote.intentional": {"tsx": GUIDE, "alpha": "Alpha 5.11(2)"},
    "refusal.wrong_phase.after_close_only": {"tsx": GUIDE},
    "refusal.outside_quote.special_session": {"tsx": GUIDE},
    "refusal.outside_quote.internal": {"alpha": "Alpha 5.11(2)"},
    "refusal.outside_quote.contingent": {"alpha": "Alpha 5.11.1(c)"},
    "refusal.not_qualified.value": {"tsx": "TSX 4-103(1)"},
    "refusal.not_qualified.accounts": {"tsx": "TSX 4-103(1)"},
    "refusal.not_qualified.largest": {"tsx": "TSX 4-103(1)"},
    "refusal.suspended.member": {"alpha": "Alpha 3.11, 3.14"},
    "refusal.suspended.trader": {"alpha": "Alpha 4.2"},
    "refusal.disconnected": {"alpha": "Alpha 5.12"},
    "refusal.bad_clearing.final": {"alpha": "Alpha 5.8(4)"},
    "refusal.bad_clearing.still_trading": {"alpha": "Alpha 7.3"},
    "refusal.bad_clearing.nothing_overdue": {"alpha": "Alpha 7.5(2)"},
    # Settlement, by its event.
    "clearing.netted": {"alpha": "Alpha 7.1(1)"},
    "clearing.settled": {"alpha": "Alpha 7.2"},
    "clearing.bought_in": {"alpha": "Alpha 7.5(1)"},
    "clearing.defaulted": {"alpha": "Alpha 7.5(1), 3.10(1)(e)"},
    "clearing.defaulted.declared": {"alpha": "Alpha 7.5(2), 3.10(1)(e)"},
    "clearing.postponed": {"alpha": "Alpha 7.3(1)"},
    "clearing.settlement_price_fixed": {"alpha": "Alpha 7.3(2)"},
    # Contract adjustments, by their ground. They follow the adjustment rules, whatever the venues are.
    "adjustment.more_contracts": _cdcc("CDCC A-902(4)(i), (iii)", phrase("CDCC A-902(4), before 2007")),
    "adjustment.more_contracts_rounded": _cdcc(phrase("CDCC A-902(4) and (9)(i), before 2007")),
    "adjustment.new_deliverable": {"cdcc-2007": "CDCC A-902(4)(ii)"},
    "adjustment.scaled": _cdcc(phrase("CDCC A-902(5) and (9)(i), before 2007")),
    "adjustment.scaled_twice": _cdcc(phrase("CDCC A-902(5) and (9)(ii), before 2007")),
    "adjustment.regular_dividend": _cdcc(phrase("CDCC A-902(3), interpretation (03)(i)")),
    "adjustment.under_15_cents": _cdcc(phrase("CDCC A-902(3), interpretation (03)(iii)")),
    "adjustment.under_10_percent": _cdcc(phrase("CDCC A-902(3), interpretation (03), before 2007")),
    "adjustment.ordinary_stock_dividend": _cdcc(
        phrase("CDCC A-902(3), interpretation (03)(ii)"), phrase("CDCC A-902(3), before 2007")
    ),
    "adjustment.lower_strike": _cdcc("CDCC A-902(5)(i)", phrase("CDCC A-902(6)(i), before 2007")),
    "adjustment.lower_strike_rounded": _cdcc(phrase("CDCC A-902(6)(i) and (9)(i), before 2007")),
    "adjustment.cash_added": _cdcc("CDCC A-902(5)(ii)", phrase("CDCC A-902(6)(ii), before 2007")),
    "adjustment.cash_added.future": _cdcc("CDCC A-902(5)", phrase("CDCC A-902(6), before 2007")),
    "adjustment.spin_off": _cdcc(phrase("CDCC A-902, interpretation (06)(v)"), phrase("CDCC A-902(6), before 2007")),
    "adjustment.share_merger": _cdcc("CDCC A-902(6)", phrase("CDCC A-902(7), before 2007")),
    "adjustment.cash_merger": _cdcc(phrase("CDCC A-902, interpretation (06)(iv)")),
    "adjustment.poison_pill": _cdcc(phrase("CDCC A-902, interpretation (06)(i)")),
    "adjustment.takeover_bid": _cdcc(phrase("CDCC A-902, interpretation (06)(ii)")),
    "adjustment.new_issue": _cdcc(phrase("CDCC A-902, interpretation (06)(iii)")),
    "adjustment.committee": _cdcc("CDCC A-902(8)", phrase("CDCC A-902(10), before 2007")),
}


def cite(sentence: str, topic: str, rulebook: Rulebook) -> str:
    """A finished sentence, with its source before the full stop if the rulebook has one for the topic."""
    source = source_of(topic, rulebook)
    return f"{sentence.removesuffix('.')} ({_in_readers_language(source)})." if source else sentence


def sources_as_cited() -> list[str]:
    """All that `cite` can add in the reader's language, so that a page can set it in small print."""
    return sorted({_in_readers_language(source) for sources in SOURCES.values() for source in sources.values()})


def source_of(topic: str, rulebook: Rulebook) -> str | None:
    """Today's TSX shares the guide and UMIR with that of 2008, but its rulebook's sections have not been read."""
    sources = SOURCES.get(topic, {})
    older = sources.get("tsx", "")
    if rulebook == "tsx-2024" and rulebook not in sources and (older == GUIDE or older.startswith("UMIR ")):
        return older
    return sources.get(rulebook or "")


def _in_readers_language(source: str) -> str:
    if (section := source.removeprefix("TSX Policy ")) != source:
        return say("TSX Policy {section}", section=section)
    if (section := source.removeprefix("UMIR ")) != source:
        return say("UMIR {section}", section=section)
    return say(source)
