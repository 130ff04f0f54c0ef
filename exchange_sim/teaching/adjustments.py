"""Corporate actions and contract adjustments, in words."""

from ..clearing import commands as c
from ..clearing.adjustments import Ground, Ruling
from ..clearing.contracts import Terms
from ..engine.commands import action_of
from ..language import money, phrase, say
from .citations import cite

ACTIONS = {
    "split": phrase("{symbol} splits {new}-for-{old}."),
    "reverse_split": phrase("{symbol} consolidates its shares {new}-for-{old}."),
    "dividend": phrase("{symbol} pays a special dividend of {amount:$} a share."),
    "regular_dividend": phrase("{symbol} pays a regular dividend of {amount:$} a share."),
    "stock_dividend": phrase("{symbol} pays a special stock dividend of {percent:f}%."),
    "regular_stock_dividend": phrase("{symbol} pays a regular stock dividend of {percent:f}%."),
    "rights": phrase("{symbol} issues rights worth {amount:$} a share."),
    "spin_off": phrase("{symbol} spins off {new} {into} for every {old} held."),
    "cash_merger": phrase("{symbol} is bought out for {amount:$} a share."),
    "share_merger": phrase("{symbol} merges into {into}, {new} for every {old} held."),
    "mixed_merger": phrase("{symbol} merges into {into}, {new} for every {old} held, plus {amount:$} a share."),
    "poison_pill": phrase("{symbol} adopts a poison pill."),
    "takeover_bid": phrase("{symbol} is the target of a take-over bid."),
    "new_issue": phrase("{symbol} issues new shares."),
}

GROUNDS: dict[Ground, str] = {
    "more_contracts": phrase("Each contract becomes {factor}, and the price in it is divided by {factor}."),
    "more_contracts_rounded": phrase(
        "Each contract becomes {factor}, and the strike is divided by {factor} and rounded to the nearest eighth."
    ),
    "new_deliverable": phrase("Only the deliverable changes, so no strike has to be rounded."),
    "scaled": phrase(
        "The price, the shares and the multiplier are scaled, and a strike is rounded to the nearest eighth."
    ),
    "scaled_twice": phrase(
        "The strike is scaled to the nearest eighth and the shares are rounded down; the strike is then adjusted "
        "again for the lost fraction of a share."
    ),
    "regular_dividend": phrase("No adjustment: a regular cash dividend is ordinary, whatever its size."),
    "under_15_cents": phrase("No adjustment: a special dividend counts only above $0.15 a share."),
    "under_10_percent": phrase(
        "No adjustment: a dividend counted only above 10% of the close before its announcement."
    ),
    "ordinary_stock_dividend": phrase("No adjustment: a regular stock dividend of at most 10% is ordinary."),
    "lower_strike": phrase("The strike is lowered by what each share was paid."),
    "lower_strike_rounded": phrase(
        "The strike is lowered by what each share was paid, and rounded to the nearest eighth."
    ),
    "cash_added": phrase("What the shares were paid is added to the deliverable."),
    "spin_off": phrase("The spun-off shares join the deliverable."),
    "share_merger": phrase("The contract delivers what its shares were exchanged for."),
    "cash_merger": phrase("The deliverable becomes cash, so the contract's value is now fixed."),
    "poison_pill": phrase("No adjustment is made for a poison pill."),
    "takeover_bid": phrase("No adjustment is made for a take-over bid."),
    "new_issue": phrase("No adjustment is made for a new issue."),
    "committee_declined": phrase("The adjustment committee decided not to adjust."),
    "committee": phrase("The adjustment committee set the terms itself."),
}

ROUNDING = {
    (True, False): phrase("Rounding moved {amount:$} from the writer to the holder."),
    (False, False): phrase("Rounding moved {amount:$} from the holder to the writer."),
    (True, True): phrase("Rounding moved {amount:$} a contract from the writer to the holder."),
    (False, True): phrase("Rounding moved {amount:$} a contract from the holder to the writer."),
}


def tell_action(action: c.CorporateAction) -> str:
    name = action_of(action)
    if getattr(action, "regular", False):
        name = f"regular_{name}"
    elif isinstance(action, c.Split) and action.new < action.old:
        name = "reverse_split"
    elif isinstance(action, c.ShareMerger) and action.amount:
        name = "mixed_merger"
    return say(ACTIONS[name], **{field: getattr(action, field) for field in action.__struct_fields__})


def tell_deliverable(terms: Terms) -> str:
    parts = [say("{shares} {symbol}", shares=shares, symbol=symbol) for symbol, shares in terms.securities.items()]
    return " + ".join([*parts, money(terms.cash)] if terms.cash or not parts else parts)


def tell_terms(terms: Terms) -> str:
    return say(
        "A contract exchanges {deliverable} for {multiplier} × {strike:$}.",
        deliverable=tell_deliverable(terms),
        multiplier=terms.multiplier,
        strike=terms.strike,
    )


def why_adjusted(ruling: Ruling, rules: c.AdjustmentRules) -> str:
    topic = "committee" if ruling.ground == "committee_declined" else ruling.ground
    future = ".future" if ruling.ground == "cash_added" and ruling.terms.kind == "future" else ""
    why = cite(say(GROUNDS[ruling.ground], factor=ruling.factor), f"adjustment.{topic}{future}", rules)
    if ruling.ground == "new_deliverable" and ruling.terms.cash:
        return f"{why} {say('The rule is silent on a fraction of a share; here it becomes cash.')}"
    return why


def tell_rounding(amount: int, *, each: bool = False) -> str:
    """`amount` is the holder's gain: on `each` contract, or on all of them."""
    return say(ROUNDING[amount > 0, each], amount=abs(amount)) if amount else say("Rounding moved nothing.")
