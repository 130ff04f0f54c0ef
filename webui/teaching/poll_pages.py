"""A market's past polls, where the instructor says which of them count."""

from collections import Counter

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from ..routing.pages import taught
from .poll_results import PollResult, market_polls, students_by_seat, turnouts


@require_http_methods(["GET", "HEAD", "POST"])
@login_required
def polls(request: HttpRequest, code: str) -> HttpResponse:
    market, _seat = taught(request, code)
    if request.method == "POST":
        # A poll that was revealed after the page was loaded is not `listed`, and stays as it is.
        listed, ticked = set(request.POST.getlist("listed")), set(request.POST.getlist("scored"))
        ids = [one for one in market.polls.values_list("pk", flat=True) if str(one) in listed]
        for scored in (True, False):
            market.polls.filter(pk__in=[one for one in ids if (str(one) in ticked) == scored]).update(scored=scored)
        messages.success(request, _("Saved."))
        return redirect("polls", market.code)
    marked = turnouts(market.polls.all(), students_by_seat(market.course)) if market.course else None
    rows = [
        _row(result) | {"rehearsal": marked is not None and result.id not in marked}
        for result in reversed(market_polls(market))
    ]
    return render(request, "teaching/polls.html", {"market": market, "rows": rows})


def _row(result: PollResult) -> dict[str, object]:
    votes = Counter(result.answers.values())
    choices = [(text, votes[index], index == result.right) for index, text in enumerate(result.choices)]
    return {"poll": result, "round": result.round.number, "choices": choices, "skipped": votes[None]}
