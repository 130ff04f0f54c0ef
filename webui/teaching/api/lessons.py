"""The lessons that ship with the product, and an instructor's own."""

from django.http import HttpRequest
from django.utils.translation import gettext as _
from msgspec import Struct
from ninja import Router

from exchange_sim.files.errors import FileError
from exchange_sim.files.lessons import MOST_KILOBYTES, shipped_lessons
from exchange_sim.language import translate

from ...core.problems import ProblemError
from ...routing.answers import Nothing
from ...routing.routes import SCENARIO_TYPES, SeatedRequest, takes, teacher
from ..lessons import store_lesson

router = Router(tags=["teaching"])


class LessonTitle(Struct):
    slug: str
    title: str


class Lessons(Struct):
    lessons: list[LessonTitle]


@router.get("/lessons", auth=None)
def list_lessons(request: HttpRequest) -> Lessons:
    """The lessons that ship with the product."""
    return Lessons([LessonTitle(slug, translate(one.scenario.title)) for slug, one in shipped_lessons().items()])


@router.get("/own-lessons")
def list_own_lessons(request: SeatedRequest) -> Lessons:
    """For instructors: the lessons that they uploaded."""
    own = teacher(request).lessons.order_by("title").values_list("slug", "title")
    return Lessons([LessonTitle(slug, title) for slug, title in own])


@router.post("/own-lessons")
@takes(files=SCENARIO_TYPES)
def upload_lesson(request: SeatedRequest, name: str = "lesson.yaml") -> LessonTitle:
    """For instructors: the body is a lesson's file. Anyone who is given its slug can open it."""
    owner, name = teacher(request), "".join(filter(str.isprintable, name))[-80:]
    data = request.read(MOST_KILOBYTES * 1024 + 1)
    try:
        stored = store_lesson(owner, data, name)
    except FileError as error:
        raise ProblemError("bad_file", str(error), "file") from None
    return LessonTitle(stored.slug, stored.title)


@router.delete("/own-lessons/{slug}")
def delete_lesson(request: SeatedRequest, slug: str) -> Nothing:
    """For instructors: deletes a lesson that they uploaded."""
    own = teacher(request).lessons
    if not (slug.isalnum() and own.filter(slug=slug).delete()[0]):
        raise ProblemError("unknown_lesson", _("There is no such lesson."), "slug", status=404)
    return Nothing()
