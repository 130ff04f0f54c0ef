"""The lesson editor's page: for a new lesson, a copy, or one of the instructor's own."""

from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from msgspec import field

from exchange_sim.engine.rules import RULE_SETS, RuleSet
from exchange_sim.files.errors import FieldError
from exchange_sim.files.lesson_drafts import draft_of
from exchange_sim.files.lessons import Lesson
from exchange_sim.teaching.budgets import TooLongError

from .. import jobs
from ..core.problems import ProblemError
from ..routing.pages import PageData, render_page
from ..routing.routes import signed_in
from .lessons import own_lesson, wording
from .pages import lesson_or_404


class LessonEditorPage(PageData):
    """A new lesson has no `slug`. `user` keeps one browser's drafts apart by their author."""

    user: int
    scenario: dict[str, Any] | None
    slug: str | None = None
    version: int = 1
    shared: bool = False
    rule_sets: dict[str, RuleSet] = field(default_factory=lambda: RULE_SETS)


@require_safe
@login_required
@jobs.heavy()
def new_lesson(request: HttpRequest, slug: str | None = None) -> HttpResponse:
    scenario = None
    if slug:
        scenario = _draft(lesson_or_404(request, slug))
        scenario["title"] = _("%s (copy)") % (scenario.get("title") or _("Lesson"))
    return render_page(request, "teaching/editor.html", LessonEditorPage(signed_in(request).pk, scenario))


@never_cache
@require_safe
@login_required
@jobs.heavy()
def edit_lesson(request: HttpRequest, slug: str) -> HttpResponse:
    try:
        own = own_lesson(signed_in(request), slug)
    except ProblemError:
        raise Http404 from None
    scenario = _draft(lesson_or_404(request, slug))
    scenario["title"] = scenario.get("title") or own.title
    page = LessonEditorPage(own.owner_id, scenario, own.slug, own.version, own.shared)
    return render_page(request, "teaching/editor.html", page)


def _draft(lesson: Lesson) -> dict[str, Any]:
    try:
        return draft_of(lesson, wording(lesson.scenario))
    except (FieldError, TooLongError):
        # A stored lesson may be past a limit. The editor says which.
        return dict(lesson.document)
