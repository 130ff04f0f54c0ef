"""A listed symbol's settings, and the ticks and lots that follow from them."""

import re
from decimal import Decimal

from msgspec import Struct
from msgspec.structs import replace

from .prices import CENT, HALF_CENT, HALF_DOLLAR, MAX_PRICE, MAX_QUANTITY, Price, decimal_text, standard_board_lot
from .vocabulary import Participation, Reason, RefusalError

TICKER = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,11}")


class Symbol(Struct, frozen=True, omit_defaults=True):
    symbol: str
    previous_close: Price = 100_000
    name: str = ""
    tick: Price | None = None
    board_lot: int | None = None
    auction: bool = True
    freeze_percent: Decimal | None = None
    mgf: int | None = None
    participation: Participation = "none"
    atx_improvement: Price | None = None
    atx_block_size: int = 5_000
    # The members who hold the two roles; without one, the house does.
    dealer: str | None = None
    maker: str | None = None
    # For the clearing house, which checks them.
    settlement_days: int = 1
    isin: str | None = None
    # How far from the last sale a closing price brings an extension, and how far it may lie after one.
    close_extension_percent: Decimal = Decimal(3)
    close_acceptance_percent: Decimal = Decimal(10)

    @property
    def lot(self) -> int:
        return self.board_lot or standard_board_lot(self.previous_close)

    @property
    def guaranteed_size(self) -> int:
        """TSX Policy 4-802(1)(b): the MGF is at least two board lots less one share."""
        return max(self.mgf or 0, 2 * self.lot - 1)

    def closed_at(self, previous_close: int) -> "Symbol":
        """A new close can bring a larger board lot, and the MGF may not be less than two of them."""
        symbol = replace(self, previous_close=previous_close)
        return replace(symbol, mgf=symbol.guaranteed_size) if symbol.mgf else symbol

    def tick_at(self, price: int) -> int:
        return self.tick or (HALF_CENT if price < HALF_DOLLAR else CENT)

    def round_inward(self, sign: int, price: int) -> int:
        """To a tick: down for a buy (+1), up for a sell (-1)."""
        return price - sign * (sign * price % self.tick_at(price))

    def tick_inside(self, sign: int, price: int) -> int:
        """The next tick below a price for a buy, above it for a sell."""
        return self.round_inward(sign, price - sign)

    def check_price(self, price: int, field: str = "price", on_tick: bool = True) -> None:
        if not 0 < price <= MAX_PRICE:
            raise RefusalError(Reason.BAD_PRICE, field)
        if on_tick and price % (tick := self.tick_at(price)):
            raise RefusalError(Reason.OFF_TICK, field, price=decimal_text(price), tick=decimal_text(tick))

    def check(self) -> None:
        check_name(self.symbol, "symbol")
        for field in ("previous_close", "tick", "atx_improvement"):
            if (price := getattr(self, field)) is not None:
                self.check_price(price, field, on_tick=False)
        for field in ("board_lot", "mgf", "atx_block_size"):
            if (quantity := getattr(self, field)) is not None:
                check_quantity(quantity, field)
        if self.mgf is not None and self.mgf < self.guaranteed_size:
            raise RefusalError(Reason.BAD_SETTING, "mgf", "mgf", least=self.guaranteed_size)
        for field in ("freeze_percent", "close_extension_percent", "close_acceptance_percent"):
            if (percent := getattr(self, field)) is not None and not (Decimal(percent).is_finite() and percent > 0):
                raise RefusalError(Reason.BAD_SETTING, field, "not_positive")


def check_quantity(quantity: int, field: str = "quantity") -> None:
    if not 0 < quantity <= MAX_QUANTITY:
        raise RefusalError(Reason.BAD_QUANTITY, field)


def check_name(name: str, field: str) -> None:
    if not TICKER.fullmatch(name):
        raise RefusalError(Reason.BAD_SETTING, field, "name")
