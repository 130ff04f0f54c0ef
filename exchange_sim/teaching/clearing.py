"""What happens after the trade, in words."""

from collections.abc import Callable
from typing import Any

from msgspec.structs import replace

from ..clearing import events as e
from ..clearing.clearing_house import ClearingHouse, Record
from ..clearing.commands import AdjustmentRules, CashMerger, CorporateAction, SetClearing, ShareMerger
from ..clearing.contracts import Series
from ..clearing.exchange import Exchange
from ..engine.prices import decimal_text
from ..language import Sentence, phrase, plural, say
from ..views.clearing import balances, fails_in
from ..views.plain import plain
from ..views.rulebooks import Rulebook, shared_rulebook
from .adjustments import tell_action, tell_rounding, tell_terms, why_adjusted
from .citations import cite

CLEARING_REFUSALS: dict[str, Sentence] = {
    "range": phrase("This must be from {least} to {most}."),
    "name": plural(
        "A name has 1 to {most} character of ordinary text.",
        "A name has 1 to {most} characters of ordinary text.",
        by="most",
    ),
    "too_many": phrase("A market has at most {most} of these."),
    "past_date": phrase("This date cannot be before today, {date}."),
    "delisted": phrase("{symbol} is delisted."),
    "isin": phrase("An ISIN is a country code, nine capital letters or digits, and a check digit, as in CA0679011084."),
    "check_digit": phrase("This ISIN's check digit does not match the rest. Look for a typing mistake."),
    "isin_taken": phrase("{symbol} has this ISIN already."),
    "final": phrase("Trade {trade} has gone to clearing, and can no longer be cancelled or corrected."),
    "still_trading": phrase("{symbol} is neither halted nor delisted, and was not found to lack a fair market."),
    "no_setting": phrase("Give lending, adjustment_rules or both."),
    "nothing_unsettled": phrase("No trade in {symbol} is waiting to settle."),
    "later_date": phrase("Delivery can only be put off to a date after {date}."),
    "postponed": phrase("Delivery is postponed until {date}, so nothing is overdue."),
    "no_fail": phrase("Member {member} has not failed to deliver {symbol}."),
    "in_default": phrase("Member {member} is in default already."),
    "nothing_overdue": phrase("Member {member} owes the clearing house nothing that is overdue."),
    "one_for_one": phrase("A split needs two different numbers, such as 3 new shares for 2 old."),
    "percent": phrase("A stock dividend must be above 0% and at most {most}%."),
    "price_after": phrase("This would leave the share worth nothing, or more than $1,000,000."),
    "into_itself": phrase("Name another company."),
    "needs_price": phrase("{symbol} is not listed yet, so give the price of its shares."),
    "unknown_action": phrase("No corporate action with this number is waiting for its ex-date."),
    "overtaken": phrase("A corporate action took effect while this order was in the speed bump. Send it again."),
    "series_taken": phrase("A series has this name already."),
    "unknown_series": phrase("This market has no such series."),
    "expired": phrase("This series has expired."),
    "option_strike": phrase("An option needs a strike, and has no agreed price."),
    "future_strike": phrase("A future has no strike. Give the price agreed for delivery."),
    "future_premium": phrase("A future has no premium."),
    "future_exercise": phrase("A future is not exercised. It is delivered when it expires."),
    "two_sides": phrase("The long and the short side must be different accounts."),
    "not_long": phrase("Only someone who is long this series can exercise it."),
    "uneven": phrase("With this open interest, not every position would be a whole number of contracts."),
    "same_terms": phrase("Give at least one new term."),
    "cash": phrase("The cash in a deliverable cannot be negative, or this large."),
    "others": phrase("Name each other security once, and not the underlying."),
}

LENDING = {
    True: phrase("Shares and cash are lent to whoever lacks them."),
    False: phrase("Nothing is lent: a member who lacks the shares fails."),
}
METHODS = {
    "cdcc-2007": phrase("Contracts are adjusted by the 2007 method."),
    "cdcc-before-2007": phrase("Contracts are adjusted as they were before 2007."),
}

Namer = Callable[[str], str]


def why_cleared(event: object, name: Namer = str, rulebook: Rulebook = None) -> str | None:
    """None for an event that is not the clearing house's, or needs no explanation. `name` names an account."""
    rules: AdjustmentRules = "cdcc-before-2007" if rulebook == "cdcc-before-2007" else "cdcc-2007"
    return _of_settlement(event, name, rulebook) or _of_action(event) or _of_contracts(event, name, rules)


def why_recorded(exchange: Exchange, record: Record, name: Namer = str) -> str | None:
    """For one of the clearing house's own records."""
    adjusted = isinstance(record.event, e.ContractAdjusted)
    rulebook = _rules_at(exchange.house, record) if adjusted else shared_rulebook(exchange.engine)
    return why_cleared(record.event, name, rulebook)


def _rules_at(house: ClearingHouse, record: Record) -> AdjustmentRules:
    """Those last chosen before the record. Old records are dropped, so with no choice in sight it is today's."""
    rules: AdjustmentRules = "cdcc-2007"
    then, chosen = rules, False
    for one in house.records:
        if isinstance(one.event, e.ClearingSet) and one.event.adjustment_rules:
            rules, chosen = one.event.adjustment_rules, True
        elif one.event is record.event:
            then = rules
    return then if chosen else house.adjustment_rules


def describe_clearing(command: object) -> str | None:
    """A title for a step of a lesson, where its action's name would say too little."""
    if isinstance(command, CorporateAction):
        return tell_action(replace(command, symbol=command.symbol or say("The company")))
    return say("The clearing house changes its rules") if isinstance(command, SetClearing) else None


def _of_settlement(event: object, name: Namer, rulebook: Rulebook) -> str | None:
    match event:
        case e.ClearingSet():
            lending = [] if event.lending is None else [say(LENDING[event.lending])]
            return " ".join(lending + ([say(METHODS[event.adjustment_rules])] if event.adjustment_rules else []))
        case e.Netted(netting=netting):
            sent = say("The {symbol} trades of {traded} went to clearing.", symbol=event.symbol, traded=event.traded)
            netted = (
                plural(
                    "Of {gross} share, {net} is left to move on {due}.",
                    "Of {gross} shares, {net} is left to move on {due}.",
                    by="gross",
                )
                if netting.net_shares == 1
                else plural(
                    "Of {gross} share, {net} are left to move on {due}.",
                    "Of {gross} shares, {net} are left to move on {due}.",
                    by="gross",
                )
            )
            left = say(netted, gross=netting.gross_shares, net=netting.net_shares, due=event.due)
            return f"{cite(sent, 'clearing.netted', rulebook)} {left}"
        case e.Settled():
            sentence = phrase("The {symbol} trades of {traded} settled.")
        case e.Failed():
            sentence = phrase(
                "Member {member} failed to deliver {quantity} {symbol} for {account}, and is not paid yet."
            )
        case e.FailDelivered():
            sentence = phrase("Member {member} has made good its fail in {symbol} for {account}.")
        case e.BoughtIn():
            sentence = phrase(
                "Member {member} was bought in for {quantity} {symbol} at {price:$}. "
                "The difference from the contract price, {difference:$}, is charged to {account}."
            )
        case e.Defaulted(declared=True):
            sentence = phrase("Member {member} is declared in default, and is suspended.")
        case e.Defaulted():
            sentence = phrase("Member {member} cannot pay for its buy-in. It is in default, and suspended.")
        case e.Postponed():
            sentence = phrase("Delivery of {symbol} is postponed to {due}.")
        case e.SettlementPriceFixed():
            sentence = phrase("Unsettled {symbol} trades will settle in cash, at {price:$} a share.")
        case _:
            return None
    facts = {field: getattr(event, field) for field in event.__struct_fields__}
    topic = f"clearing.{event.__struct_config__.tag}{'.declared' if facts.get('declared') else ''}"
    return cite(say(sentence, **facts | {"account": name(facts.get("account", ""))}), topic, rulebook)


def _of_action(event: object) -> str | None:
    match event:
        case e.ActionAnnounced():
            told = say("The ex-date is {date}.", date=event.action.ex_date)
        case e.ActionWithdrawn(lapsed=True):
            told = say("This lapsed: by its ex-date it could no longer be carried out.")
        case e.ActionWithdrawn():
            told = say("This was withdrawn.")
        case e.ActionTookEffect(action=CashMerger() | ShareMerger()):
            told = say("Each share became {after:$} of value, and the symbol is delisted.", after=event.after)
        case e.ActionTookEffect() if event.before == event.after:
            told = say("The price of a share stays as it was.")
        case e.ActionTookEffect():
            told = say(
                "The price went from {before:$} to {after:$}, and open orders were cancelled.",
                before=event.before,
                after=event.after,
            )
        case _:
            return None
    return f"{tell_action(event.action)} {told}"


def _of_contracts(event: object, name: Namer, rules: AdjustmentRules) -> str | None:
    match event:
        case e.SeriesListed():
            return f"{say('Series {series} is listed.', series=event.series)} {tell_terms(event.terms)}"
        case e.Granted():
            return say(
                "New contracts in {series}: {contracts}. Long: {long}. Short: {short}.",
                series=event.series,
                contracts=event.contracts,
                long=name(event.long),
                short=name(event.short),
            )
        case e.Exercised() | e.Assigned():
            sentence = (
                phrase("Exercised by {account}: {contracts} of {series}.")
                if isinstance(event, e.Exercised)
                else phrase("Assigned to {account}, in proportion to the short positions: {contracts} of {series}.")
            )
            return say(sentence, account=name(event.account), contracts=event.contracts, series=event.series)
        case e.SeriesExpired(delivered=True):
            return say("Series {series} expired, and its contracts go to delivery.", series=event.series)
        case e.SeriesExpired():
            return say("Series {series} expired worthless.", series=event.series)
        case e.ContractAdjusted(ruling=ruling):
            parts = [say("Series {series}.", series=event.series)]
            if event.exception:
                parts.append(cite(say("The adjustment committee made an exception."), "adjustment.committee", rules))
            parts.append(why_adjusted(ruling, rules))
            parts += [tell_terms(ruling.terms)] if ruling.terms != event.before else []
            parts += [tell_rounding(ruling.rounding, each=True)] if ruling.rounding else []
            return " ".join(parts)
    return None


def clearing_result(exchange: Exchange) -> dict[str, Any]:
    """The clearing house's keys of `play --json`."""
    house = exchange.house
    return {
        "options": [_series(name, series, exchange.marks()) for name, series in house.series.items()],
        "accounts": [plain(balances(exchange, account)) for account in exchange.ledger.accounts],
        "fails": plain(fails_in(house)),
        "clearing": [{**plain(record.event), "why": why_recorded(exchange, record)} for record in house.records],
    }


def _series(name: str, series: Series, marks: dict[str, int]) -> dict[str, Any]:
    terms = series.terms
    prices = {"strike": None, "price": decimal_text(terms.strike)} if terms.kind == "future" else {}
    value = decimal_text(terms.exercise_value(marks) * series.open_interest)
    return {
        "id": name,
        "contracts": series.open_interest,
        **plain(terms),
        **prices,
        "value": value,
        "positions": series.positions,
    }
