"""Rule sets: named values made of switches. The engine reads switches, never a name."""

from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from .vocabulary import Reason, RefusalError

MAX_DELAY_MS = 60_000


class RuleSet(Struct, frozen=True, kw_only=True, cache_hash=True):
    allocation: Literal["time", "pro_rata"] = "time"
    broker_priority: bool = False
    iceberg: Literal["requeue", "reserve"] = "requeue"
    odd_lots: bool = False
    market_maker: bool = False
    tick_limits: bool = False
    market_remainder: Literal["cancel", "book"] = "cancel"
    stop_limit_equals_trigger: bool = False
    bypass: bool = False
    bypass_broker_priority: bool = False
    dark_orders: bool = False
    cross_interference: bool = False
    special_session_crosses: bool = False
    designated_trades: bool = False
    atx: bool = False
    wide_distribution: bool = False
    post_only_minimum: int = 0
    delay_ms: tuple[int, int] = (0, 0)
    protected: bool = True
    opening: Literal["tiers", "price_member_time"] = "tiers"
    auction: bool = True

    def check(self) -> None:
        if not 0 <= self.delay_ms[0] <= self.delay_ms[1] <= MAX_DELAY_MS:
            raise RefusalError(Reason.BAD_SETTING, "delay_ms", "delay", most=MAX_DELAY_MS)
        if self.post_only_minimum < 0:
            raise RefusalError(Reason.BAD_SETTING, "post_only_minimum", "negative")

    def require(self, switch: str, field: str) -> None:
        """Refuses what a switch leaves off."""
        if not getattr(self, switch):
            raise RefusalError(Reason.NOT_SUPPORTED, field, switch=switch)


_CANADIAN = RuleSet(
    broker_priority=True,
    odd_lots=True,
    tick_limits=True,
    market_remainder="book",
    stop_limit_equals_trigger=True,
)
_TORONTO = replace(
    _CANADIAN, iceberg="reserve", market_maker=True, cross_interference=True, special_session_crosses=True
)

RULE_SETS: dict[str, RuleSet] = {
    "price-time": RuleSet(),
    "pro-rata": RuleSet(allocation="pro_rata", iceberg="reserve"),
    "tsx-2007": replace(_TORONTO, atx=True, wide_distribution=True),
    "tsx": replace(_TORONTO, bypass=True, dark_orders=True, designated_trades=True),
    "alpha": replace(
        _CANADIAN,
        bypass=True,
        bypass_broker_priority=True,
        post_only_minimum=5,
        delay_ms=(1, 3),
        protected=False,
        opening="price_member_time",
    ),
}
