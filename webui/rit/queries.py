"""The `query` of a bulk cancel, such as `Ticker='CL' AND Price>124.23 AND Volume<0`."""

import operator
import re
from collections.abc import Callable
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from .calls import bad_parameter, read_number
from .shapes import Order

LONGEST = 1_000
COMPARISONS: dict[str, Callable[[Any, Any], bool]] = {
    "<=": operator.le,
    ">=": operator.ge,
    "<>": operator.ne,
    "!=": operator.ne,
    "==": operator.eq,
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
}
_CONDITION = re.compile(rf"(TICKER|PRICE|VOLUME) ?({'|'.join(COMPARISONS)}) ?('[^']*'|\"[^\"]*\"|[^ '\"()]+)")


class Condition(NamedTuple):
    field: str
    compare: Callable[[Any, Any], bool]
    value: str | float

    def holds_for(self, order: Order) -> bool:
        """Volume is what is still open, and negative for a sale."""
        volume = (order.quantity - order.quantity_filled) * (1 if order.action == "BUY" else -1)
        fact = {"TICKER": order.ticker.upper(), "PRICE": order.price, "VOLUME": volume}[self.field]
        return fact is not None and self.compare(fact, self.value)


def read_query(text: str) -> Callable[[Order], bool]:
    if len(text) > LONGEST:
        raise bad_parameter(
            "query", ngettext("has at most %d character", "has at most %d characters", LONGEST) % LONGEST
        )
    tidy = " ".join(text.upper().split())
    options = [[_condition(part) for part in option.split(" AND ")] for option in tidy.split(" OR ")]
    return lambda order: any(all(condition.holds_for(order) for condition in option) for option in options)


def _condition(text: str) -> Condition:
    if not (found := _CONDITION.fullmatch(text)):
        raise bad_parameter("query", _("compare Ticker, Price or Volume with a value, and join with AND or OR"))
    field, comparison, value = found[1], found[2], found[3].strip("'\"")
    return Condition(field, COMPARISONS[comparison], value if field == "TICKER" else float(read_number(value, "query")))
