"""The clearing house's refusals and range checks."""

from ..engine.prices import MAX_PRICE
from ..engine.vocabulary import Reason, RefusalError


def refusal(field: str, case: str, /, **facts: str | int) -> RefusalError:
    return RefusalError(Reason.BAD_CLEARING, field, case, **facts)


def check_amount(amount: int, field: str) -> None:
    if not 0 < amount <= MAX_PRICE:
        raise RefusalError(Reason.BAD_PRICE, field)


def check_count(count: int, field: str, most: int, least: int = 1) -> None:
    if not least <= count <= most:
        raise refusal(field, "range", least=least, most=most)


def overtaken() -> RefusalError:
    """The refusal of an order that was still in the speed bump when its symbol's price was adjusted."""
    return refusal("", "overtaken")
