"""Rule sets: named values made of switches. The engine reads switches, never a name."""

from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from .prices import MAX_QUANTITY
from .vocabulary import Reason, RefusalError

MAX_DELAY_MS = 60_000
RANGES = {
    "top_minimum": (0, MAX_QUANTITY),
    "top_maximum": (0, MAX_QUANTITY),
    "time_percent": (0, 100),
    "pro_rata_minimum": (0, MAX_QUANTITY),
    "batch_ms": (0, 3_600_000),
}


class RuleSet(Struct, frozen=True, kw_only=True):
    allocation: Literal["time", "pro_rata", "split", "parity"] = "time"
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
    top_order: bool = False
    top_minimum: int = 1
    top_maximum: int | None = None
    # Percentages by member.
    lead_makers: dict[str, int] = {}
    time_percent: int = 0
    pro_rata_minimum: int = 1
    leveling: bool = False
    long_life: bool = False
    guarantee: Literal["fixed", "over_book"] = "fixed"
    closing_auction: bool = False
    circuit_breaker: bool = False
    batch_ms: int = 0
    # Steps of allocation that have no switch of their own, by name.
    extra_steps: tuple[str, ...] = ()

    def __hash__(self) -> int:
        """A dict has no hash, so a few switches stand for all. Equality still compares every one."""
        return hash((self.allocation, self.broker_priority, self.dark_orders, self.delay_ms))

    def check(self) -> None:
        if not 0 <= self.delay_ms[0] <= self.delay_ms[1] <= MAX_DELAY_MS:
            raise RefusalError(Reason.BAD_SETTING, "delay_ms", "delay", most=MAX_DELAY_MS)
        if self.post_only_minimum < 0:
            raise RefusalError(Reason.BAD_SETTING, "post_only_minimum", "negative")
        for name, (least, most) in RANGES.items():
            if (value := getattr(self, name)) is not None and not least <= value <= most:
                raise RefusalError(Reason.BAD_SETTING, name, "range", least=least, most=most)
        percentages = self.lead_makers.values()
        if min(percentages, default=1) < 1 or sum(percentages) > 100:
            raise RefusalError(Reason.BAD_SETTING, "lead_makers", "lead_makers")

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

_TSX = replace(_TORONTO, bypass=True, dark_orders=True, designated_trades=True)
_PRO_RATA = RuleSet(allocation="pro_rata", iceberg="reserve")

RULE_SETS: dict[str, RuleSet] = {
    "price-time": RuleSet(),
    "pro-rata": _PRO_RATA,
    "tsx-2007": replace(_TORONTO, atx=True, wide_distribution=True),
    "tsx": _TSX,
    "alpha": replace(
        _CANADIAN,
        bypass=True,
        bypass_broker_priority=True,
        post_only_minimum=5,
        delay_ms=(1, 3),
        protected=False,
        opening="price_member_time",
    ),
    "tsx-2024": replace(
        _TSX,
        long_life=True,
        closing_auction=True,
        circuit_breaker=True,
        bypass_broker_priority=True,
        guarantee="over_book",
    ),
    "cme": replace(_PRO_RATA, allocation="split", top_order=True, pro_rata_minimum=2),
    "nyse": replace(_PRO_RATA, allocation="parity", top_order=True, top_minimum=100),
    "batch": RuleSet(batch_ms=1_000),
}
