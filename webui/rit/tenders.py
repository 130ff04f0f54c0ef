"""Tenders. Scripts choose them by the words of their captions, so those are in English for every reader."""

from exchange_sim.engine.prices import decimal_text
from exchange_sim.engine.vocabulary import Reason
from exchange_sim.views.bulletins import TenderView

from ..live import gateway, replies
from ..trading.api.account import own_bulletin
from . import shapes
from .calls import Call, in_dollars, on_tick
from .tickers import tickers_of
from .ticks import PERIOD, tick_of

CAPTIONS = {
    "private": "An institution would like to {trade} at ${price}.",
    "competitive": "Competitive auction: a client wants to {trade}. Every price that meets a hidden reserve is filled.",
    "winner_take_all": "Auction, winner takes all: a client wants to {trade}. The best price past a reserve is filled.",
}


async def list_tenders(call: Call) -> list[shapes.Tender]:
    bulletin, tickers = await own_bulletin(call.reader), await tickers_of(call.reader)
    return [
        shapes.Tender(
            tender_id=tender.number,
            period=PERIOD,
            tick=tick_of(tender.elapsed),
            expires=tick_of(tender.expires),
            caption=_caption(tender),
            ticker=tickers.name_of(tender.symbol),
            quantity=tender.quantity,
            action=tender.side.upper(),
            is_fixed_bid=tender.price is not None,
            price=None if tender.price is None else in_dollars(tender.price),
        )
        for tender in bulletin.tenders
    ]


async def accept_tender(call: Call, number: int) -> shapes.Success:
    """`price` counts only in an auction. A winner-take-all bid is a success once it is in, whoever wins."""
    values: dict[str, object] = {"accept": True}
    bulletin = await own_bulletin(call.reader)
    # One that was bid for is looked at too, so that a bid sent again is the same command.
    auctions = {one.number: (one.symbol, one.side) for one in bulletin.tenders if one.price is None}
    auctions |= {one.number: (one.symbol, one.side) for one in bulletin.bids}
    if number in auctions and (price := call.number("price")) is not None:
        symbol, side = auctions[number]
        values["price"] = on_tick(price, (await call.reader.terms()).symbols[symbol], side)
    if not await _answer(call, number, values):
        return shapes.Success(success=False)
    outcomes = [bid.outcome for bid in (await own_bulletin(call.reader)).bids if bid.number == number]
    return shapes.Success(success=all(outcome in ("won", "waiting") for outcome in outcomes))


async def decline_tender(call: Call, number: int) -> shapes.Success:
    return shapes.Success(success=await _answer(call, number, {"accept": False}))


async def _answer(call: Call, number: int, values: dict[str, object]) -> bool:
    send = gateway.prepare(call.seat, {"action": "answer_tender", "tender": number} | values, call.ref)
    answer = await call.reader.send(send)
    if answer.refusal and (answer.refusal.reason, answer.refusal.field) == (Reason.BAD_TENDER, "tender"):
        # A tender can run out between two of a script's calls, and an error status would end the script.
        return False
    replies.answered(answer)
    return True


def _caption(tender: TenderView) -> str:
    block = f"{tender.quantity:,} shares of {tender.symbol}"
    trade = f"SELL {block} to you" if tender.side == "buy" else f"BUY {block} from you"
    return CAPTIONS[tender.kind].format(trade=trade, price=decimal_text(tender.price or 0))
