"""A whole course as one zip of spreadsheets and text."""

import io
import zipfile
from collections.abc import Iterator, Mapping
from decimal import Decimal

from django.utils import timezone
from django.utils.text import slugify
from django.utils.translation import gettext as _

from exchange_sim.cases.documents import as_yaml
from exchange_sim.classroom.accounts import trader_account
from exchange_sim.engine.prices import decimal_text
from exchange_sim.files.sheets import Cell, write_csv

from .. import jobs
from ..core.problems import ProblemError
from ..history import entries
from ..models import Course, Market, Round, Trader
from ..models.cases import kept_case
from ..results.exports import SHEETS
from ..routing import course_parts
from ..surveillance.models import Ruling, ScoreAdjustment
from ..teaching.poll_results import market_polls

ENTRIES_AT_ONCE = 5_000

File = tuple[str, bytes]


def file_name(name: str) -> str:
    return slugify(name, allow_unicode=True)[:60] or "course"


def as_zip(course: Course) -> bytes:
    whole = io.BytesIO()
    with zipfile.ZipFile(whole, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in _files(course):
            archive.writestr(f"{file_name(course.name)}/{path}", content)
    return whole.getvalue()


def _files(course: Course) -> Iterator[File]:
    yield "README.txt", _readme(course).encode()
    yield "students.csv", _students(course)
    yield from course_parts.exported_files(course)
    markets = list(course.markets.select_related("solo_student").order_by("id"))
    for market in jobs.counted(markets, _("Exporting markets")):
        folder = f"solo/{file_name(market.solo_student.name)}" if market.solo_student else "markets"
        for path, content in _market_files(market):
            yield f"{folder}/{market.code}-{file_name(market.title)}/{path}", content


def _readme(course: Course) -> str:
    facts = {
        "time": f"{timezone.localtime(timezone=course.zone):%Y-%m-%d %H:%M}",
        "zone": course.time_zone,
        "names": ", ".join(user.get_full_name() or user.get_username() for user in course.instructors.all()),
    }
    parts = {
        "students.csv": _("The roster, with those who were dropped. Personal codes are left out."),
        "gradebook.csv": _("Each student's course grade, category averages and marks, out of 100."),
        "gradebook-weights.csv": _("The weight of each category and item, and how each case is marked."),
        "gradebook-overrides.csv": _("Each mark that an instructor set or excused: who, when and why."),
        "gradebook-dropped-students.csv": _("The gradebook of those who were dropped, if any were."),
        "homework/attempts.csv": _("Each attempt at each assignment, with its times and its mark."),
        "homework/answers.csv": _("Each question of those attempts, with the answer given and the mistake made."),
        "homework/*.json": _("Each assignment whole, by number and title: its settings, extensions and attempts."),
        "weeks.json": _("For a ready course: each week's day, its market's code and its assignments' numbers."),
        "learning-system.json": _(
            "For a course that is linked to a learning system: its people, and the grades sent there."
        ),
        "markets/": _("A folder for each market, with its seats and polls, and a folder for each of its rounds."),
        "  seats.csv": _("Whose each account is. “Number in the course” is “Number” in students.csv."),
        "  polls.csv": _("Each answer to each revealed poll, and whether the question counts for marks."),
        "  round-*/gradebook.csv": _(
            "In a round: each student's results. orders.csv and trades.csv have what led to them."
        ),
        "  round-*/decisions.csv": _("In a round: the rulings on alerts, and the adjustments of scores."),
        "  round-*/journal.jsonl": _(
            "In a round: every command and its events, one a line. Money is in ten-thousandths."
        ),
        "  round-*/case.yaml": _("In a round: its case, which can be uploaded again."),
        "solo/": _("The markets that a student traded alone against bots."),
    }
    lines = [course.name, _("Exported on %(time)s (%(zone)s). Instructors: %(names)s.") % facts, ""]
    lines += [f"{name:32}{words}" for name, words in parts.items()]
    return "\n".join([*lines, "", _("These files hold students' personal data. Keep them safe."), ""])


def _students(course: Course) -> bytes:
    header = [_("Number"), _("Name"), _("Student ID"), _("Email"), _("Team"), _("Status"), _("Other ids")]
    rows: list[list[Cell]] = [
        [
            *(one.pk, one.name, one.student_id, one.email, one.team, _("Dropped") if one.removed else ""),
            ", ".join(text for _kind, text in one.known_as if text not in (one.student_id, one.email)),
        ]
        for one in course.students.order_by("name", "id")
    ]
    return write_csv(header, rows)


def _market_files(market: Market) -> Iterator[File]:
    header = [_("Account"), _("Name"), _("Student ID"), _("Email"), _("Member"), _("Number in the course")]
    seats = market.traders.select_related("member", "merged_into").order_by("id")
    rows: list[list[Cell]] = [
        [one.account, one.name, one.student_id, one.email, str(one.member), (one.merged_into or one).course_student_id]
        for one in seats
    ]
    yield "seats.csv", write_csv(header, rows)
    if answers := list(_poll_answers(market, seats.in_bulk())):
        header = [
            _("Round"),
            _("Question"),
            _("Right answer"),
            _("Counts for marks"),
            _("Account"),
            _("Name"),
            _("Answer"),
        ]
        yield "polls.csv", write_csv(header, answers)
    for played in market.rounds.order_by("number"):
        folder = f"round-{played.number}"
        try:
            yield from ((f"{folder}/{path}", content) for path, content in _round_files(played))
        except ProblemError as problem:
            # One damaged round must not cost the instructor the rest.
            yield f"{folder}/INCOMPLETE.txt", problem.why.encode()


def _poll_answers(market: Market, seats: Mapping[int, Trader]) -> Iterator[list[Cell]]:
    """A student who was there and did not answer has a row with no answer."""
    for poll in market_polls(market):
        asked: list[Cell] = [poll.round.number, poll.text, None if poll.right is None else poll.choices[poll.right]]
        asked.append(_("Yes") if poll.scored else _("No"))
        yield from ([*asked, seats[who].account, seats[who].name, poll.answer_of(who)] for who in poll.answers)


def _round_files(played: Round) -> Iterator[File]:
    yield "journal.jsonl", b"".join(_journal(played))
    if case := kept_case(played.pk):
        yield "case.yaml", as_yaml(case.document).encode()
    if decisions := list(_decisions(played)):
        yield "decisions.csv", write_csv([_("Account"), _("Decision"), _("Amount"), _("Reason")], decisions)
    for name, sheet in SHEETS.items():
        yield f"{name}.csv", write_csv(*sheet(played))


def _journal(played: Round) -> Iterator[bytes]:
    after = 0
    while page := entries.read_encoded(played.pk, after, limit=ENTRIES_AT_ONCE):
        for one in page:
            yield b'{"sequence":%d,"at":%d,"command":%b,"events":%b}\n' % (
                one.sequence,
                one.at,
                one.command,
                one.events,
            )
        after = page[-1].sequence


def _decisions(played: Round) -> Iterator[list[Cell]]:
    for ruling in Ruling.objects.filter(round=played):
        yield [" ".join(ruling.accounts), str(ruling), None, ruling.reason]
    for one in ScoreAdjustment.objects.filter(round=played):
        yield [trader_account(one.trader_id), _("Adjustment"), Decimal(decimal_text(one.amount)), one.reason]
