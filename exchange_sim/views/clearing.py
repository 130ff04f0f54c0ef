"""What each person may see of the clearing house."""

from msgspec import Struct

from ..clearing.exchange import Exchange


class ClearingNotices(Struct, frozen=True):
    """Public, and sent to every trading screen when it changes."""


def clearing_notices(exchange: Exchange) -> ClearingNotices:
    return ClearingNotices()
