"""The gallery, and the pages that the browser code fills."""

from typing import Literal

from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe
from msgspec import Struct, field

from exchange_sim.engine.rules import RULE_SETS, RuleSet
from exchange_sim.files.errors import FileError
from exchange_sim.files.lessons import MOST_KILOBYTES, MOST_STEPS, Lesson, shipped_lessons
from exchange_sim.language import translate
from exchange_sim.teaching.glossary import glossary
from exchange_sim.teaching.rule_set_names import rule_set_names
from exchange_sim.views.header import venue_view
from exchange_sim.views.plain import Inline

from .. import jobs
from ..access import seats
from ..core.problems import ProblemError
from ..routing.pages import MarketPage, PageData, render_page
from .lessons import Outline, outline, readable_lesson, store_lesson
from .models import UploadedLesson
from .withholding import unless_withheld


class LessonCard(Struct):
    slug: str
    title: str
    summary: str
    rules: str
    questions: int
    group: str


class OpenLesson(Struct):
    outline: Inline[Outline]
    slug: str


class TaughtMarket(Struct):
    code: str
    name: str


class TeachingPage(PageData, kw_only=True):
    screen: Literal["lesson", "presenter", "sandbox", "compare", "every_market", "rewind"]
    rule_sets: dict[str, RuleSet] = field(default_factory=lambda: RULE_SETS)


class LessonPage(TeachingPage):
    lesson: OpenLesson
    next: LessonCard | None
    classes: list[TaughtMarket]
    own: bool


class SandboxPage(TeachingPage):
    most_steps: int


class ComparePage(TeachingPage):
    lessons: list[LessonCard]


class RewindPage(TeachingPage):
    market: Inline[MarketPage]


def lesson_or_404(request: HttpRequest, slug: str) -> Lesson:
    try:
        return readable_lesson(slug, request.user)
    except ProblemError:
        raise Http404 from None


def _app(request: HttpRequest, title: str, page: TeachingPage) -> HttpResponse:
    return render_page(request, "teaching/app.html", page, title=title)


def _cards() -> list[LessonCard]:
    names = dict(rule_set_names())
    return [
        LessonCard(
            slug=slug,
            title=translate(lesson.scenario.title),
            summary=translate(lesson.scenario.summary),
            rules=names[venue_view("", next(iter(lesson.scenario.venues.values()))).base],
            questions=len(lesson.answers),
            group=translate(lesson.scenario.group),
        )
        for slug, lesson in shipped_lessons().items()
    ]


@require_http_methods(["GET", "HEAD", "POST"])
@jobs.heavy(when=lambda request: request.method == "POST" and request.user.is_authenticated)
def gallery(request: HttpRequest) -> HttpResponse:
    problem = ""
    if request.method == "POST":
        if not isinstance(request.user, User):
            raise PermissionDenied
        try:
            return redirect("lesson", _upload(request, request.user).slug)
        except (FileError, ProblemError) as error:
            problem = str(error)
    own = request.user.lessons.defer("text").order_by("title") if isinstance(request.user, User) else []
    cards = [{"number": number, "card": card} for number, card in enumerate(_cards(), 1)]
    context = {"lessons": cards, "own": own, "problem": problem}
    return render(request, "teaching/gallery.html", context, status=400 if problem else 200)


def _upload(request: HttpRequest, owner: User) -> UploadedLesson:
    file = request.FILES.get("file")
    if file is None:
        raise FileError(_("Lesson file"), _("choose one to upload"))
    return store_lesson(owner, file.read(MOST_KILOBYTES * 1024 + 1), file.name or "")


@require_POST
@login_required
def delete_lesson(request: HttpRequest, slug: str) -> HttpResponse:
    get_object_or_404(UploadedLesson, slug=slug, owner=request.user).delete()
    return redirect("lessons")


@require_safe
@unless_withheld
def lesson(request: HttpRequest, slug: str, *, presenting: bool = False) -> HttpResponse:
    told, order = outline(lesson_or_404(request, slug)), list(shipped_lessons())
    following = order[order.index(slug) + 1 :] if slug in order else []
    running = seats.taught_by(request.user).filter(round__isnull=False, archived=False)
    page = LessonPage(
        screen="presenter" if presenting else "lesson",
        lesson=OpenLesson(told, slug),
        next=next((card for card in _cards() if [card.slug] == following[:1]), None),
        classes=[TaughtMarket(market.code, market.title) for market in running],
        own=UploadedLesson.objects.filter(slug=slug, owner_id=request.user.pk or 0).exists(),
    )
    return _app(request, told.title or _("Lesson"), page)


@require_safe
@unless_withheld
def lesson_file(request: HttpRequest, slug: str) -> HttpResponse:
    found = lesson_or_404(request, slug)
    name = slug if slug in shipped_lessons() else slugify(found.scenario.title)[:60] or slug
    headers = {"Content-Disposition": f'attachment; filename="{name}.yaml"'}
    return HttpResponse(found.text, content_type="application/yaml; charset=utf-8", headers=headers)


@require_safe
def glossary_page(request: HttpRequest) -> HttpResponse:
    # A slug has no accents, so "Écart" is listed under E.
    ordered = sorted((slugify(one.name), key, one) for key, one in glossary().items())
    terms = [{"key": key, "letter": slug[0].upper(), "definition": one} for slug, key, one in ordered]
    return render(request, "teaching/glossary.html", {"terms": terms})


@require_safe
def sandbox(request: HttpRequest) -> HttpResponse:
    return _app(request, _("Sandbox"), SandboxPage(screen="sandbox", most_steps=MOST_STEPS))


@require_safe
def compare(request: HttpRequest) -> HttpResponse:
    return _app(request, _("Compare rulebooks"), ComparePage(screen="compare", lessons=_cards()))


@require_safe
def every_market(request: HttpRequest) -> HttpResponse:
    return _app(request, _("One order, every market"), TeachingPage(screen="every_market"))


@require_safe
def rewind(request: HttpRequest, code: str) -> HttpResponse:
    market = seats.find_market(code)
    instructor = market is not None and seats.instructs(request.user, market)
    if market is None or not (instructor or seats.student_seat(request.session, market)):
        return redirect("join", code.upper())
    return _app(request, _("Rewind"), RewindPage(MarketPage(market.code, market.title, instructor), screen="rewind"))
