"""A request that the web process itself turns down, in the same shape as the engine's refusals."""

import math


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

    def told(self) -> dict[str, str]:
        return {"reason": self.reason, "why": self.why, "field": self.field}
