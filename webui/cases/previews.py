"""Plays a case's preview, within a time limit."""

import time

from django.utils.translation import gettext as _
from msgspec.structs import replace

from exchange_sim.cases import Case
from exchange_sim.language import tell_headline
from exchange_sim.simulation.preview import CasePreview, preview

from .. import jobs
from ..core.problems import ProblemError

MOST_SECONDS = 45


def play(case: Case, seed: int) -> CasePreview:
    deadline = time.monotonic() + MOST_SECONDS

    def follow(second: int, seconds: int) -> None:
        if time.monotonic() > deadline:
            why = _("The preview took too long. Try fewer bots, slower bots or a shorter round.")
            raise ProblemError("too_slow", why, status=422)
        jobs.report(_("Playing the round, second by second…"), second, seconds)

    played = preview(case, seed, follow)
    played.news = [replace(one, headline=tell_headline(one.headline, one.french), french=None) for one in played.news]
    return played
