"""Why a call to a learning system failed, and when to try it again."""

import datetime as dt
import logging
import re
from collections.abc import Sequence

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

log = logging.getLogger(__name__)

FIRST_PAUSE_SECONDS = 5
LONGEST_PAUSE_SECONDS = 3_600

# A failure is stored as its kind and its detail, and put into words in the reader's language.
SENTENCES = {
    "address": _("The learning system gave an address that is not registered for it. An admin can add it."),
    "unreachable": _("The learning system could not be reached, or did not answer in time."),
    "busy": _("The learning system is busy or out of service."),
    "token": _("The learning system did not give the exchange access. An admin should check the registration."),
    "refused": _("The learning system refused."),
    "unreadable": _("The learning system's answer could not be understood."),
    "key_set": _("The learning system's keys could not be read. An admin should check the key set address."),
    "scope": _("The learning system does not let the exchange send grades. An admin can allow it there."),
    "no_column": _("The learning system has no column for this yet. Save the link there, and open it once."),
    "cannot_create": _("The learning system does not let the exchange make a column. Add a graded link there."),
    "too_many": _("The learning system lists more students than a course can have."),
    "error": _("The exchange met an error of its own, which is in its log."),
}
# These would befall any other call too.
OUTAGES = ("unreachable", "busy", "token", "scope")


class PlatformError(Exception):
    def __init__(self, kind: str, detail: str = "") -> None:
        super().__init__(kind, detail)
        self.kind = kind
        self.failure = [kind, "".join(filter(str.isprintable, " ".join(detail.split())))[:200]]

    def log(self, call: str, platform_name: str, course_id: int) -> None:
        """Of the detail it gives only the status, since a system's own words may name a student."""
        status = re.match(r"HTTP \d+", self.failure[1])
        why = f"{self.kind} ({status[0]})" if status else self.kind
        log.warning("The %s call to %s failed for course %d: %s", call, platform_name, course_id, why)


def explain(failure: Sequence[str]) -> str:
    if not failure:
        return ""
    kind, detail = failure
    return f"{SENTENCES[kind]} ({detail})" if detail else str(SENTENCES[kind])


def next_try(tries: int) -> dt.datetime:
    """Each failure doubles the pause."""
    pause = min(FIRST_PAUSE_SECONDS << min(tries - 1, 20), LONGEST_PAUSE_SECONDS)
    return timezone.now() + dt.timedelta(seconds=pause)
