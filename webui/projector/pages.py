"""The projector's page."""

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe
from msgspec import Struct

from exchange_sim.files.lessons import shipped_lessons
from exchange_sim.language import translate

from ..routing.pages import MarketPage, screen, taught
from ..teaching.models import UploadedLesson
from .lesson_books import has_book


class LessonTitle(Struct):
    slug: str
    title: str


class ProjectorPage(MarketPage):
    lessons: list[LessonTitle]


@require_safe
@login_required
def projector(request: HttpRequest, code: str) -> HttpResponse:
    market, _seat = taught(request, code)
    own = UploadedLesson.objects.filter(owner_id=request.user.pk or 0).defer("text").order_by("title")
    lessons = [LessonTitle(one.slug, one.title) for one in own if has_book(one.slug, one.version)]
    shipped = shipped_lessons().items()
    lessons += [LessonTitle(slug, translate(one.scenario.title)) for slug, one in shipped if has_book(slug)]
    return screen(request, market, "projector/projector.html", ProjectorPage(market.code, market.title, True, lessons))
