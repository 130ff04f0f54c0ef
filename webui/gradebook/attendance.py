"""Each day on which the class traded a round or answered a poll."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from django.utils.formats import date_format

from ..models import Round, Student
from .items import Item, Sources, Status, round_title
from .models import Category
from .polls import Question


class Meeting(NamedTuple):
    """A round or one of its polls, with the students who came to it."""

    round: Round
    when: dt.datetime
    students: set[int]


class DayItem(Item):
    category = Category.ATTENDANCE
    template = "gradebook/evidence/day.html"

    def __init__(self, sources: Sources, day: dt.date, meetings: list[Meeting]) -> None:
        super().__init__(sources, f"day-{day}", date_format(day, "DATE_FORMAT"), min(one.when for one in meetings))
        self.meetings = meetings
        self.present: set[int] = set().union(*(one.students for one in meetings))
        self.over = all(sources.class_is_over(one.round, one.when) for one in meetings)

    def earned(self, student: Student) -> Fraction | Status:
        if student.pk in self.present:
            return Fraction(1)
        return self.missed(student) if self.over else Status.PENDING

    def evidence(self, student: Student) -> dict[str, object]:
        came = {one.round for one in self.meetings if student.pk in one.students}
        rounds = dict.fromkeys(one.round for one in self.meetings)
        return {"rounds": [(round_title(played), played in came) for played in rounds]}


def day_items(sources: Sources, questions: list[Question]) -> Iterator[Item]:
    zone, student_of = sources.course.zone, sources.student_of_seat
    first_asked = {one.round.pk: one.asked for one in reversed(questions)}
    meetings = [Meeting(one.round, one.asked, set(one.choices)) for one in questions if one.answered]
    for record in sources.records:
        # A market can stay open for weeks. Coming to it counts for its first day, and a vote for any day.
        held = min(filter(None, (record.held, first_asked.get(record.pk))), default=None)
        if held and (present := {student_of[seat] for seat in record.present if seat in student_of}):
            meetings.append(Meeting(record.round, held, present))
    days = defaultdict(list)
    for meeting in meetings:
        days[meeting.when.astimezone(zone).date()].append(meeting)
    return (DayItem(sources, day, theirs) for day, theirs in days.items())
