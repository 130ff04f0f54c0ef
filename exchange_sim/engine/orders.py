"""An order while it is open."""

from __future__ import annotations

import datetime as dt
from typing import TYPE_CHECKING

from .commands import Intent, NewOrder
from .trades import Party

if TYPE_CHECKING:
    from .book import Book
    from .queues import Level


class Order:
    """One order to its owner and two parts inside (Alpha 6.3(3)): `lots` in whole board lots, and `odd`.

    `displayed` is the part of `lots` that stands in `level`; the rest of it is reserve, or dark.
    `sign` is +1 for a buy and -1 for a sell, so that each rule is written once.
    """

    __slots__ = (
        "board_lot_shares",
        "book",
        "broker",
        "display",
        "displayed",
        "entered",
        "id",
        "intent",
        "level",
        "odd_lot_shares",
        "price",
        "sign",
        "stamp",
        "stop",
        "terms",
    )

    def __init__(self, terms: NewOrder, book: Book, entered: dt.date, intent: Intent | None = None) -> None:
        self.terms = terms
        self.book = book
        self.entered = entered
        self.intent = intent
        self.id = terms.id
        self.sign = 1 if terms.side == "buy" else -1
        self.price = terms.stop if terms.price is None else terms.price
        self.stop = terms.stop
        self.display = terms.display
        # The member as far as priority goes: an anonymous order has none (Alpha 5.19(2)(a)).
        self.broker = None if terms.anonymous else terms.member
        self.odd_lot_shares = 0 if intent else terms.quantity % book.lot
        self.board_lot_shares = terms.quantity - self.odd_lot_shares
        self.displayed = 0
        self.stamp = 0
        self.level: Level | None = None

    def parts(self, quantity: int) -> tuple[int, int]:
        odd_lot_shares = 0 if self.intent else quantity % self.book.lot
        return quantity - odd_lot_shares, odd_lot_shares

    @property
    def open(self) -> int:
        return self.board_lot_shares + self.odd_lot_shares

    @property
    def reserve(self) -> int:
        return self.board_lot_shares - self.displayed

    @property
    def party(self) -> Party:
        terms = self.terms
        return Party(self.id, terms.trader or terms.member or self.id, terms.member, terms.anonymous)
