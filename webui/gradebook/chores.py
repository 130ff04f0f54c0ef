"""Keeps the records of open markets up to date."""

from .. import jobs
from ..models import Course
from . import records


@jobs.chore(seconds=30)
def update_open_markets() -> None:
    """A journal has no time of day, so this is also how a round gets the day on which it was held."""
    for course in Course.objects.filter(markets__archived=False, markets__solo_student=None).distinct():
        records.update(course)
