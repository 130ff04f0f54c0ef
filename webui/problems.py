"""A request that the web process itself turns down, in the same shape as the engine's refusals."""


class ProblemError(Exception):
    def __init__(self, reason: str, why: str, field: str = "", *, status: int = 400, retry_after: int = 0) -> None:
        super().__init__(why)
        self.reason = reason
        self.why = why
        self.field = field
        self.status = status
        self.retry_after = retry_after

    def told(self) -> dict[str, str]:
        return {"reason": self.reason, "why": self.why, "field": self.field}
