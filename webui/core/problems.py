"""A request that the web process itself turns down, in the same shape as the engine's refusals."""

import math

from django.utils.translation import gettext as _

from exchange_sim.views.problems import Problem
from exchange_sim.worker.live_market import tell_problem
from exchange_sim.worker.messages import Trouble


class ProblemError(Exception):
    def __init__(self, reason: str, why: str, field: str = "", *, status: int = 400, retry_after: float = 0) -> None:
        super().__init__(why)
        self.reason = reason
        self.why = why
        self.field = field
        self.status = status
        self.retry_after = retry_after

    def headers(self) -> dict[str, str]:
        return {"Retry-After": str(math.ceil(self.retry_after))} if self.retry_after else {}

    def told(self) -> Problem:
        return Problem(self.reason, self.why, self.field)


def trouble(paused: Trouble) -> ProblemError:
    why = _("This market is paused, and nothing in it is lost. %s") % tell_problem(paused.problem)
    return ProblemError("market_unavailable", why, status=503)
