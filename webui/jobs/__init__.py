"""Heavy work, which runs in other processes at a lower priority, and chores, which run every few seconds."""

from .chores import chore
from .pool import JobError, run
from .progress import counted, report
from .views import heavy, is_post

__all__ = ["JobError", "chore", "counted", "heavy", "is_post", "report", "run"]
