"""The lessons that ship with the product, and an instructor's own."""

from django.contrib.auth.models import AnonymousUser, User
from django.http import HttpRequest
from msgspec import Struct

from exchange_sim.files.errors import FileError
from exchange_sim.files.lessons import MOST_KILOBYTES, shipped_lessons
from exchange_sim.language import translate
from exchange_sim.views.plain import Inline

from ... import jobs
from ...access.seats import seat_by_key
from ...core.problems import ProblemError
from ...routing.bodies import SCENARIO_TYPES, file_body
from ...routing.routes import Nothing, Router, signed_in
from ..lessons import Outline, Slide, outline, own_lesson, readable_lesson, slide, store_lesson
from ..withholding import check_lesson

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


@router.route("GET", "/own-lessons", role="user")
def list_own_lessons(request: HttpRequest) -> Lessons:
    """For instructors: the lessons that they wrote or uploaded."""
    own = signed_in(request).lessons.order_by("title").values_list("slug", "title")
    return Lessons([LessonTitle(slug, title) for slug, title in own])


@router.route("POST", "/own-lessons", role="user", body=file_body(SCENARIO_TYPES, MOST_KILOBYTES * 1024))
@jobs.heavy()
def upload_lesson(request: HttpRequest, body: bytes, name: str = "lesson.yaml", shared: bool = True) -> LessonTitle:
    """For instructors: the body is a lesson's file. If it is `shared`, anyone who is given its slug can open it."""
    name = "".join(filter(str.isprintable, name))[-80:]
    try:
        stored = store_lesson(signed_in(request), body, name, shared=shared)
    except FileError as error:
        raise ProblemError("bad_file", str(error), "file") from None
    return LessonTitle(stored.slug, stored.title)


@router.route("DELETE", "/own-lessons/{slug}", role="user")
def delete_lesson(request: HttpRequest, slug: str) -> Nothing:
    """For instructors: deletes a lesson of their own."""
    own_lesson(signed_in(request), slug).delete()
    return Nothing()


@router.route("GET", "/lessons/{slug}", role="anyone")
def lesson(request: HttpRequest, slug: str) -> LessonOutline:
    """A lesson's outline and its scenario. One that is not shared opens only for its owner."""
    check_lesson(request, slug)
    found = readable_lesson(slug, _reader(request))
    return LessonOutline(outline(found), found.document)


@router.route("GET", "/lessons/{slug}/steps/{step}", role="anyone")
@jobs.heavy(when=lambda _request, slug, step: slug not in shipped_lessons(), group=lambda *_, **__: "lessons")
def lesson_step(request: HttpRequest, slug: str, step: int) -> Slide:
    """One step of a lesson, fill by fill."""
    check_lesson(request, slug)
    return slide(readable_lesson(slug, _reader(request)), step)


def _reader(request: HttpRequest) -> User | AnonymousUser | None:
    """The instructor whose key was sent, or else whoever is signed in."""
    scheme, _space, token = request.headers.get("Authorization", "").partition(" ")
    seat = seat_by_key(token.strip()) if scheme.lower() == "bearer" else None
    return User.objects.filter(trader=seat.trader_id).first() if seat else request.user
