"""Storing and finding lessons, and their outlines and slides."""

from collections.abc import Callable
from functools import lru_cache, partial

from django.contrib.auth.models import AnonymousUser, User
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from msgspec import Struct
from msgspec.structs import replace

from exchange_sim.clearing.exchange import Exchange
from exchange_sim.engine.commands import Instruction, NewOrder
from exchange_sim.files.errors import FileError
from exchange_sim.files.lessons import MOST_KILOBYTES, Lesson, parse_lesson, shipped_lessons
from exchange_sim.files.other_formats import refuse_other_formats
from exchange_sim.files.scenarios import Scenario
from exchange_sim.files.text import decode
from exchange_sim.language import say, translate
from exchange_sim.teaching.acts import Act
from exchange_sim.teaching.holdings import ContractSheet, Stake, contract_sheet, series_on, stake_of
from exchange_sim.teaching.questions import ABOUT_A_TRADER, labels_of
from exchange_sim.teaching.suspects import TapeLine, tape_of
from exchange_sim.teaching.wording import describe

from .. import jobs
from ..core.problems import ProblemError
from ..models import Course
from .locks import LESSONS, holding
from .models import UploadedLesson

MOST_UPLOADS = 200


class Outline(Struct):
    title: str
    takeaway: str
    stops: list[int]
    members: list[str]


class SlideQuestion(Struct):
    text: str
    choices: list[str]
    right: int
    explain: str


class Slide(Struct):
    """`contracts` and `stake` are given before and after the step, in a lesson that is about them."""

    step: int
    note: str
    act: Act
    question: SlideQuestion | None
    contracts: tuple[ContractSheet, ContractSheet] | None = None
    stake: tuple[Stake, Stake] | None = None
    # In place of the book, for a question about an alert.
    tape: list[TapeLine] | None = None
    # The venue and its rules need no mention.
    plain: bool = False


def store_lesson(owner: User, data: bytes, name: str, *, shared: bool = True) -> UploadedLesson:
    """Raises `FileError` for a file that will not do."""
    if owner.lessons.count() >= MOST_UPLOADS:
        raise FileError(
            name,
            ngettext(
                "you have %d lesson already; delete one first",
                "you have %d lessons already; delete one first",
                MOST_UPLOADS,
            )
            % MOST_UPLOADS,
        )
    lesson = read_lesson(data, name)
    return owner.lessons.create(title=title_of(lesson, name), text=lesson.text, shared=shared)


def replace_lesson(own: UploadedLesson, data: bytes, version: int, *, shared: bool) -> None:
    """Refuses if the lesson has been saved since `version`."""
    lesson = read_lesson(data, own.title)
    fields = {"title": title_of(lesson, own.title), "text": lesson.text, "shared": shared, "version": version + 1}
    if not UploadedLesson.objects.filter(pk=own.pk, version=version).update(**fields):
        why = _("This lesson has been saved in another window since you opened it.")
        raise ProblemError("changed", why, "version", status=409)
    own.refresh_from_db()


def title_of(lesson: Lesson, otherwise: str) -> str:
    return (lesson.scenario.title or otherwise)[:120]


def read_lesson(data: bytes, name: str) -> Lesson:
    if len(data) > MOST_KILOBYTES * 1024:
        raise FileError(name, _("is larger than the limit of %d kB") % MOST_KILOBYTES)
    refuse_other_formats(data, name)
    jobs.report(_("Reading the file…"))
    with holding(LESSONS):
        lesson = parse_lesson(decode(data, name), name)
    if not lesson.scenario.steps:
        raise FileError(name, _("has no steps"))
    return lesson


@lru_cache(maxsize=16)
def _parsed(text: str, name: str) -> Lesson:
    with holding(LESSONS):
        return jobs.run(partial(parse_lesson, stored=True), text, name)


def own_lesson(owner: User, slug: str) -> UploadedLesson:
    if (own := owner.lessons.filter(slug=slug).first() if slug.isalnum() else None) is None:
        raise ProblemError("unknown_lesson", _("There is no such lesson."), "slug", status=404)
    return own


def find_lesson(slug: str) -> Lesson:
    """Whoever's it is. For a slug that a request names, use `readable_lesson`."""
    return _among(UploadedLesson.objects.all(), slug)


def readable_lesson(slug: str, reader: User | AnonymousUser | None) -> Lesson:
    return _among(readable_uploads(slug, reader), slug)


def readable_uploads(slug: str, reader: User | AnonymousUser | None) -> QuerySet[UploadedLesson]:
    """One that is not shared is for its owner, and for those who teach a course with them that uses it."""
    if not slug.isalnum():
        return UploadedLesson.objects.none()
    reader_id = (reader and reader.pk) or 0
    theirs = Course.objects.filter(instructors=reader_id)
    assigned = theirs.filter(assignments__lessons__icontains=f'"slug": "{slug}"')
    polled = theirs.filter(markets__polls__lesson=slug)
    colleagues = User.objects.filter(Q(courses__in=assigned) | Q(courses__in=polled))
    return UploadedLesson.objects.filter(Q(shared=True) | Q(owner_id=reader_id) | Q(owner__in=colleagues), slug=slug)


def _among(lessons: QuerySet[UploadedLesson], slug: str) -> Lesson:
    if lesson := shipped_lessons().get(slug):
        return lesson
    if (uploaded := lessons.filter(slug=slug).first() if slug.isalnum() else None) is None:
        raise ProblemError("unknown_lesson", _("There is no such lesson."), status=404)
    try:
        return _parsed(uploaded.text, uploaded.title)
    except FileError as error:
        raise ProblemError("bad_lesson", str(error), status=409) from None


def wording(scenario: Scenario) -> Callable[[str], str]:
    """A shipped lesson's text is in the catalogue. Anyone else's stays as they wrote it."""
    return translate if any(scenario == lesson.scenario for lesson in shipped_lessons().values()) else str


def outline(lesson: Lesson) -> Outline:
    """`stops` are the steps worth pausing at: those with a note or a question or, with none, all of them."""
    scenario, worded = lesson.scenario, wording(lesson.scenario)
    every = range(len(scenario.steps))
    stops = [index for index, step in enumerate(scenario.steps) if step.note or step.question]
    return Outline(
        title=worded(scenario.title),
        takeaway=worded(scenario.takeaway),
        stops=sorted({*stops, every[-1]}) if stops else list(every),
        members=scenario.members,
    )


def slide(lesson: Lesson, index: int) -> Slide:
    if not 0 <= index < len(lesson.scenario.steps):
        raise ProblemError("unknown_step", _("This lesson has no such step."), "step", status=404)
    step, worded = lesson.scenario.steps[index], wording(lesson.scenario)
    with holding(LESSONS):
        run = lesson.scenario.run(index + 1)
        act, after = run.act(index), run.classroom.exchange
        tape = tape_of(run, step.question.alert) if step.question and step.question.ask == "alert" else None
        trader = _followed_trader(lesson.scenario)
        # A step that sends no order is about the contracts, if there are any.
        about_contracts = bool(after.house.series) and not isinstance(step.command, Instruction)
        before = lesson.scenario.run(index).classroom.exchange if trader or about_contracts else after
    symbol = act.frames[0].view.symbol
    contracts = _contracts(before, after, symbol) if about_contracts else None
    stake = (stake_of(before, trader, symbol), stake_of(after, trader, symbol)) if trader else None
    question = None
    if asked := step.question:
        labels = labels_of(asked, worded)
        question = SlideQuestion(worded(asked.text), labels, lesson.answers[index], worded(asked.explain))
    plain = _is_plain(act)
    if plain and isinstance(order := step.command, NewOrder) and order.id.startswith(order.member or ""):
        act = replace(act, title=describe(order, say("Order {id}", id=order.id)))
    return Slide(index, worded(step.note), act, question, contracts, stake, tape, plain)


def _is_plain(act: Act) -> bool:
    """One open venue where only price and time count, so that a beginner need not hear of members or rule sets."""
    is_open = all(book.phase == "continuous" for frame in act.frames for book in frame.view.books)
    return is_open and [(venue.base, bool(venue.changed)) for venue in act.venues] == [("price-time", False)]


def _contracts(before: Exchange, after: Exchange, symbol: str) -> tuple[ContractSheet, ContractSheet] | None:
    names = series_on(before, symbol)
    return (contract_sheet(before, symbol, names), contract_sheet(after, symbol, names)) if names else None


def _followed_trader(scenario: Scenario) -> str | None:
    """Whose position or profit the lesson first asks about."""
    owners = {step.command.id: step.command.owner for step in scenario.steps if isinstance(step.command, NewOrder)}
    for step in scenario.steps:
        if step.question and step.question.ask in ABOUT_A_TRADER:
            return owners.get(step.question.order or getattr(step.command, "id", ""))
    return None
