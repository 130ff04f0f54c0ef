"""A whole recording under two rule sets."""

from functools import lru_cache

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.files import recordings, replays

from ..classes.forms import RULE_NAMES
from ..models import Recording
from ..pages import taught

# The web process plays these itself, while the instructor waits.
MOST_MOVES = 150_000
USUAL = ("price-time", "pro-rata")


@lru_cache(maxsize=16)
def _summary(number: int, rules: str) -> tuple[replays.Summary, int]:
    recording = recordings.Recording(bytes(Recording.objects.get(pk=number).data))
    return replays.summarise(recording, RULE_SETS[rules], MOST_MOVES), len(recording)


@require_safe
@login_required
def other_rules(request: HttpRequest, code: str, number: int) -> HttpResponse:
    market, _seat = taught(request, code)
    recording = get_object_or_404(market.recordings.defer("data"), pk=number)
    chosen = request.GET.getlist("rules") or USUAL
    if len(chosen) != len(USUAL) or not set(chosen) <= RULE_SETS.keys():
        raise Http404
    summaries, lengths = zip(*(_summary(number, rules) for rules in chosen), strict=True)
    context = {
        "market": market,
        "recording": recording,
        "chosen": [(rules, RULE_NAMES[rules]) for rules in chosen],
        "rule_names": RULE_NAMES,
        "rows": replays.side_by_side(summaries),
        "cut_at": MOST_MOVES if lengths[0] > MOST_MOVES else None,
    }
    return render(request, "recordings/other_rules.html", context)
