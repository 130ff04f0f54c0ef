"""The lessons that ship with the product, and an instructor's own."""

from django.http import HttpRequest
from django.utils.translation import gettext as _
from msgspec import Struct

from exchange_sim.files.errors import FileError
from exchange_sim.files.lessons import MOST_KILOBYTES, shipped_lessons
from exchange_sim.language import translate
from exchange_sim.views.plain import Inline

from ... import jobs
from ...core.problems import ProblemError
from ...routing.bodies import SCENARIO_TYPES, file_body
from ...routing.routes import Nothing, Router, SeatedRequest, teacher
from ..lessons import Outline, Slide, find_lesson, outline, slide, store_lesson

router = Router("teaching")


class LessonTitle(Struct):
    slug: str
    title: str


class Lessons(Struct):
    lessons: list[LessonTitle]


class LessonOutline(Struct):
    """`scenario` is the lesson's file as JSON, and `stops` the steps worth pausing at."""

    outline: Inline[Outline]
    scenario: dict[str, object]


@router.route("GET", "/lessons", role="anyone")
def list_lessons(request: HttpRequest) -> Lessons:
    """The lessons that ship with the product."""
    return Lessons([LessonTitle(slug, translate(one.scenario.title)) for slug, one in shipped_lessons().items()])


@router.route("GET", "/own-lessons", role="instructor")
def list_own_lessons(request: SeatedRequest) -> Lessons:
    """For instructors: the lessons that they uploaded."""
    own = teacher(request).lessons.order_by("title").values_list("slug", "title")
    return Lessons([LessonTitle(slug, title) for slug, title in own])


@router.route("POST", "/own-lessons", role="instructor", body=file_body(SCENARIO_TYPES, MOST_KILOBYTES * 1024))
@jobs.heavy()
def upload_lesson(request: SeatedRequest, body: bytes, name: str = "lesson.yaml") -> LessonTitle:
    """For instructors: the body is a lesson's file. Anyone who is given its slug can open it."""
    owner, name = teacher(request), "".join(filter(str.isprintable, name))[-80:]
    try:
        stored = store_lesson(owner, body, name)
    except FileError as error:
        raise ProblemError("bad_file", str(error), "file") from None
    return LessonTitle(stored.slug, stored.title)


@router.route("DELETE", "/own-lessons/{slug}", role="instructor")
def delete_lesson(request: SeatedRequest, slug: str) -> Nothing:
    """For instructors: deletes a lesson that they uploaded."""
    own = teacher(request).lessons
    if not (slug.isalnum() and own.filter(slug=slug).delete()[0]):
        raise ProblemError("unknown_lesson", _("There is no such lesson."), "slug", status=404)
    return Nothing()


@router.route("GET", "/lessons/{slug}", role="anyone")
def lesson(request: HttpRequest, slug: str) -> LessonOutline:
    """A lesson's outline and its scenario."""
    found = find_lesson(slug)
    return LessonOutline(outline(found), found.document)


@router.route("GET", "/lessons/{slug}/steps/{step}", role="anyone")
@jobs.heavy(when=lambda _request, slug, step: slug not in shipped_lessons(), group=lambda *_, **__: "lessons")
def lesson_step(request: HttpRequest, slug: str, step: int) -> Slide:
    """One step of a lesson, fill by fill."""
    return slide(find_lesson(slug), step)
