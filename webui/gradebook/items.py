"""What every item of a gradebook has, and what the items of one course are made from."""

import datetime as dt
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Collection
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from django.db.models import Min
from django.utils import timezone
from django.utils.translation import gettext as _

from ..models import Course, Round, Student
from ..teaching.poll_results import students_by_seat
from .models import CaseRule, Category, ErasedStudents, Grading, ItemSetting, RoundRecord
from .records import records_of


class Status(StrEnum):
    EARNED = "earned"
    MISSED = "missed"
    PENDING = "pending"
    JOINED_LATER = "joined_later"
    EXCUSED = "excused"
    OVERRIDDEN = "overridden"


class Sources:
    """Reads once what several kinds of item need. With `only`, it is for those students and not the whole roster."""

    def __init__(self, course: Course, only: Collection[int] | None = None, *, fresh: bool = True) -> None:
        self.course, self.only = course, only
        students = course.roster() if only is None else course.students.filter(pk__in=only)
        # The database would put É after Z.
        self.students = sorted(students, key=lambda student: unicodedata.normalize("NFKD", student.name).casefold())
        self.grading = Grading.objects.filter(course=course).first() or Grading(course=course)
        self.records: list[RoundRecord] = records_of(course, fresh=fresh)
        self._rounds_over = {record.pk for record in self.records if record.over}
        self._settings = {one.key: one for one in ItemSetting.objects.filter(course=course)}
        self.erased = ErasedStudents.objects.filter(course=course).first() or ErasedStudents(course=course)
        self.first_joined: dt.datetime | None = (
            self.erased.first_joined or course.students.aggregate(first=Min("joined"))["first"]
        )

    def setting(self, key: str) -> ItemSetting:
        return self._settings.get(key) or ItemSetting(course=self.course, key=key)

    @cached_property
    def student_of_seat(self) -> dict[int, int]:
        """An erased student has a negative number in place of an id, and so keeps their place in ranks and teams."""
        erased = {seat: -number for number, theirs in enumerate(self.erased.seats, 1) for seat in theirs}
        return erased | students_by_seat(self.course)

    def class_is_over(self, played: Round, when: dt.datetime) -> bool:
        """Until then an absent student may still come. A class with only a lesson ends with its day."""
        zone = self.course.zone
        return played.pk in self._rounds_over or when.astimezone(zone).date() < timezone.localdate(timezone=zone)

    def joined_after(self, student: Student, when: dt.datetime) -> bool:
        """Work from before the whole roster, as in a market that was moved into the course, was set for everyone."""
        return self.first_joined is not None and self.first_joined <= when < student.joined


class Item(ABC):
    """A column of the gradebook. Its `key` is its name in addresses, and stays the same for the whole term."""

    category: Category
    # Shows what earned one student's mark, from the context that `evidence` gives.
    template: str
    rule: CaseRule | None = None

    def __init__(self, sources: Sources, key: str, title: str, when: dt.datetime) -> None:
        self.sources, self.key, self.title, self.when = sources, key, title, when
        self.setting = sources.setting(key)

    @abstractmethod
    def earned(self, student: Student) -> Fraction | Status:
        """From 0 to 1, or the reason why the student has earned nothing."""

    @abstractmethod
    def evidence(self, student: Student) -> dict[str, object]: ...

    def open_alerts(self, student: Student) -> int:
        return 0

    @property
    def address(self) -> str:
        """The instructor's page of the work itself, if it has one."""
        return ""

    @property
    def shown_to_students(self) -> bool:
        return True

    def missed(self, student: Student) -> Status:
        return Status.JOINED_LATER if self.sources.joined_after(student, self.when) else Status.MISSED


def round_title(played: Round) -> str:
    if played.number == 1:
        return played.market.title
    return _("%(market)s, round %(number)d") % {"market": played.market.title, "number": played.number}
