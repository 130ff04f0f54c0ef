"""What happens after the trade, in words."""

from typing import Any

from ..clearing.exchange import Exchange

CLEARING_REFUSALS: dict[str, str] = {}


def why_cleared(event: object) -> str | None:
    """None for an event that is not the clearing house's, or needs no explanation."""
    return None


def clearing_result(exchange: Exchange) -> dict[str, Any]:
    """The clearing house's keys of `play --json`."""
    return {"options": []}
