"""A whole recording under two rule sets."""

from collections.abc import Sequence
from functools import lru_cache

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.files import recordings, replays
from exchange_sim.teaching.budgets import Budget
from exchange_sim.teaching.rule_set_names import rule_set_names

from .. import jobs
from ..models import Recording
from ..routing.pages import taught

# The instructor waits while these are played.
MOST_MOVES = 150_000
MOST_SECONDS = 15
USUAL = ("price-time", "pro-rata")


@lru_cache(maxsize=16)
def _summary(number: int, rules: str, most_moves: int) -> tuple[replays.Summary, int]:
    recording = recordings.Recording(bytes(Recording.objects.get(pk=number).data))
    return replays.summarise(recording, RULE_SETS[rules], most_moves, Budget(seconds=MOST_SECONDS)), len(recording)


def _summaries(number: int, chosen: Sequence[str]) -> tuple[Sequence[replays.Summary], int]:
    """Over the same moves: as many as the slowest rule set gets through in its time."""
    most_moves = MOST_MOVES
    while True:
        in_turn = jobs.counted(chosen, _("Playing the recording under each rule set…"))
        summaries, lengths = zip(*(_summary(number, rules, most_moves) for rules in in_turn), strict=True)
        most_moves = min(summary.moves for summary in summaries)
        if all(summary.moves == most_moves for summary in summaries):
            return summaries, lengths[0]


@require_safe
@login_required
@jobs.heavy(group=lambda _request, code, number: ("recording", number))
def other_rules(request: HttpRequest, code: str, number: int) -> HttpResponse:
    market, _seat = taught(request, code)
    recording = get_object_or_404(market.recordings.defer("data"), pk=number)
    chosen = request.GET.getlist("rules") or USUAL
    if len(chosen) != len(USUAL) or not set(chosen) <= RULE_SETS.keys():
        raise Http404
    summaries, length = _summaries(number, chosen)
    names = dict(rule_set_names())
    context = {
        "market": market,
        "recording": recording,
        "chosen": [(rules, names[rules]) for rules in chosen],
        "rule_names": names,
        "rows": replays.side_by_side(summaries),
        "cut_at": summaries[0].moves if length > summaries[0].moves else None,
    }
    return render(request, "recordings/other_rules.html", context)
