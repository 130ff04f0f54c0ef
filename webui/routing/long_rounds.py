"""Routes that read a whole round, which is heavy work once the round is long."""

from typing import Any

from .. import jobs
from ..history import entries
from .routes import SeatedRequest, round_of

# Reading this many entries takes about a twentieth of a second.
SHORT_ROUND = 1_000


def _round_id(request: SeatedRequest, parameters: dict[str, Any]) -> int:
    """The round's number is the parameter `round`, or a field of a parameter that is a whole query."""
    number = parameters.get("round") or next((one.round for one in parameters.values() if hasattr(one, "round")), None)
    return request.auth.round_id if number is None else round_of(request.auth, number).pk


def _is_long(request: SeatedRequest, **parameters: Any) -> bool:
    return entries.last_sequence(_round_id(request, parameters)) > SHORT_ROUND


# A market's requests go to one process, which reads each of its rounds only once.
reads_whole_round = jobs.heavy(when=_is_long, group=lambda request, **_parameters: ("market", request.auth.market_id))
