"""A round's alerts as the API gives them, with what instructors have decided about each."""

from contextlib import suppress
from urllib.parse import urlencode

from django.urls import reverse
from django.utils.translation import gettext as _

from exchange_sim import surveillance
from exchange_sim.classroom.accounts import is_bot, own_name
from exchange_sim.engine.prices import decimal_text
from exchange_sim.engine.vocabulary import DEALER, MAKER
from exchange_sim.surveillance.alerts import MONEY_FIGURES, RULES, Displayed, Fill, key_of

from ..core.problems import ProblemError
from ..history.rows import trades_in
from ..history.state import as_it_stands
from ..models import Round
from . import shapes
from .models import Decision, Ruling
from .reading import reading_of

MOST_EVIDENCE = 50


def report(played: Round) -> shapes.Alerts:
    names = {trader.account: trader.name for trader in played.market.traders.all()}
    rulings = list(Ruling.objects.filter(round=played).select_related("by"))
    with reading_of(played) as reading:
        merged, dismissed = reading.merged, {}
        for ruling in (one for one in rulings if one.action != "bust"):
            dismissed[_key(ruling, merged)] = ruling.up_to if ruling.action == "dismiss" else 0
        raised, complete = reading.monitor.alerts, reading.complete
        alerts = [_alert(played, one, names, dismissed.get(one.key, 0)) for one in raised]
        # A round that cannot be rebuilt still has its alerts.
        with suppress(ProblemError):
            _add_consequences(played, alerts, raised)
    told = [_ruling(played, ruling, merged) for ruling in rulings]
    told = [one for one in told if one.trades or one.action != "bust"]
    parties = {party for alert in alerts for trade in alert.trades for party in (trade.buyer, trade.seller)}
    parties.update(*(alert.traders for alert in alerts), *(ruling.traders for ruling in told))
    shown = {account: names.get(account) or _name_of_role(account) for account in parties}
    return shapes.Alerts(alerts, played.number, complete, shown, told)


def why_no_bust(played: Round) -> str | None:
    if played.pk != played.market.round_id:
        return _("A later round has begun, so this round's trades are final. Adjust a score instead.")
    if played.market.archived:
        return _("This market is archived, so its trades cannot be busted. Adjust a score instead.")
    return None


def decided_by(decision: Decision) -> str:
    return decision.by.name if decision.by else ""


def _add_consequences(played: Round, alerts: list[shapes.Alert], raised: list[surveillance.Alert]) -> None:
    """What a bust would change, and whether clearing still allows one."""
    if not alerts:
        return
    with as_it_stands(played.pk) as live:
        house, marks = live.classroom.exchange.house, live.classroom.exchange.marks()
        for told, alert in zip(alerts, raised, strict=True):
            standing = [fill for fill in alert.trades.values() if fill.quantity]
            told.bustable_count = sum(not house.is_final(fill.trade) for fill in standing)
            if standing and not (told.bustable_count or told.cannot_bust):
                told.cannot_bust = _(
                    "These trades went to clearing at the close, and are final. Adjust a score instead."
                )
            # A price from before a split cannot be set against today's mark.
            if not any(0 < fill.trade.number <= house.repriced.get(fill.trade.symbol, 0) for fill in standing):
                told.gains = [shapes.Gain(trader, _gain(trader, standing, marks)) for trader in alert.traders]


def _gain(trader: str, fills: list[Fill], marks: dict[str, int]) -> int:
    own = ((fill, sign) for fill in fills for party, sign in fill.sides() if party == trader)
    return sum(sign * fill.quantity * (marks[fill.trade.symbol] - fill.price) for fill, sign in own)


def _alert(played: Round, alert: surveillance.Alert, names: dict[str, str], dismissed_up_to: int) -> shapes.Alert:
    fills = sorted(alert.trades.values(), key=lambda fill: (fill.moment, abs(fill.trade.number)))
    busted = sum(not fill.quantity for fill in fills)
    first = next((fill for fill in fills if fill.moment == alert.moment), fills[0])
    dismissed = dismissed_up_to >= alert.latest.sequence
    return shapes.Alert(
        id=alert.key,
        kind=alert.kind,
        traders=list(alert.traders),
        why=alert.why(lambda account: names.get(account, account)),
        rule=RULES[alert.kind],
        status="busted" if busted == len(fills) else "dismissed" if dismissed else "open",
        elapsed=alert.moment.elapsed,
        time=alert.moment.time,
        rewind=_rewind(played, trade=first.trade.number),
        latest=alert.latest.sequence,
        figures={name: decimal_text(int(one)) if name in MONEY_FIGURES else one for name, one in alert.figures.items()},
        trades=[_trade(played, fill) for fill in fills[-MOST_EVIDENCE:]],
        trade_count=len(fills),
        busted_count=busted,
        orders=[_order(played, order) for order in list(alert.orders.values())[-MOST_EVIDENCE:]],
        order_count=len(alert.orders),
        cannot_bust=why_no_bust(played),
        bustable_count=0,
        gains=[],
    )


def _trade(played: Round, fill: Fill) -> shapes.AlertTrade:
    trade = fill.trade
    return shapes.AlertTrade(
        number=trade.number,
        time=fill.moment.time,
        symbol=trade.symbol,
        venue=trade.venue,
        buyer=fill.buyer,
        seller=fill.seller,
        quantity=fill.quantity or trade.quantity,
        price=fill.price,
        busted=not fill.quantity,
        corrected=(fill.quantity or trade.quantity, fill.price) != (trade.quantity, trade.price),
        rewind=_rewind(played, trade=trade.number),
    )


def _order(played: Round, order: Displayed) -> shapes.AlertOrder:
    return shapes.AlertOrder(
        id=own_name(order.id),
        symbol=order.symbol,
        side=order.side,
        quantity=order.quantity,
        price=order.price,
        placed=order.placed.time,
        withdrawn=order.withdrawn.time if order.withdrawn else None,
        rewind=_rewind(played, symbol=order.symbol, at=order.placed.at),
    )


def _ruling(played: Round, ruling: Ruling, merged: dict[str, str]) -> shapes.AlertRuling:
    # A bust is stored before the exchange is asked, so only the trades can tell what came of it.
    busted = trades_in(played.pk).filter(number__in=ruling.trades, quantity=0)
    return shapes.AlertRuling(
        action=ruling.action,  # type: ignore[arg-type]
        alert=_key(ruling, merged),
        kind=ruling.kind,  # type: ignore[arg-type]
        traders=ruling.accounts,
        trades=sorted(row.number for row in busted),
        reason=ruling.reason,
        by=decided_by(ruling),
        made=ruling.made,
    )


def _key(ruling: Ruling, merged: dict[str, str]) -> str:
    return key_of(ruling.kind, (merged.get(account, account) for account in ruling.accounts))


def _rewind(played: Round, **moment: str | int) -> str:
    query = urlencode({"round": played.number, **moment, "xray": "true"})
    return f"{reverse('rewind', args=[played.market.code])}?{query}"


def _name_of_role(account: str) -> str:
    if is_bot(account):
        return _("A bot")
    roles = {DEALER: _("The odd-lot dealer"), MAKER: _("The market maker")}
    return roles.get(account.partition("@")[0], account)
