"""Puts a learning system's students on a course's roster, and takes off those who have left."""

from collections.abc import Collection, Mapping, Sequence

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from exchange_sim.files.rosters import MOST_STUDENTS

from ..core.problems import ProblemError
from ..courses import roster, seats
from ..models import Course, Student
from .claims import Person
from .matching import Matcher, identifiers_of
from .models import CourseLink, Learner
from .outbox import compare_soon

DETAILS = ("name", "email", "sourced_id")


def admit(link: CourseLink, people: Sequence[Person]) -> list[Learner]:
    """Each person's learner, in order. One who may be on the roster already is left with no student."""
    with transaction.atomic():
        _lock(link)
        learners = _learners_for(link, people)
        renamed = [student for one, person in zip(learners, people, strict=True) if (student := _refresh(one, person))]
        placed: dict[Learner, Student | None] = {}
        if unmatched := list(dict.fromkeys(one for one in learners if one.student is None)):
            matched, strangers = Matcher(link).sort(unmatched)
            _place(link, placed := {**matched, **dict.fromkeys(strangers)})
    # These may ask the worker, which needs the database.
    seats.update(renamed)
    returned = [one for one in learners if one.left]
    for learner in returned:
        _bring_back(learner)
    if placed or returned:
        _roster_changed(link)
    return learners


def match(link: CourseLink, chosen: Mapping[Learner, Student | None]) -> None:
    """Gives each learner that entry of the roster, or a new one for None. A learner who has an entry keeps it."""
    with transaction.atomic():
        _lock(link)
        placed = dict(link.learners().exclude(student=None).values_list("pk", "student"))
        chosen = {learner: student for learner, student in chosen.items() if learner.pk not in placed}
        taken = set(placed.values())
        for student in filter(None, chosen.values()):
            if student.pk in taken:
                why = _("%s is matched with someone else in the learning system. The instructor can undo that.")
                raise ProblemError("conflict", why % student.name, status=409)
            taken.add(student.pk)
        _place(link, chosen)
    _roster_changed(link)


def drop(link: CourseLink, subs: Collection[str]) -> None:
    """Their marks wait for them."""
    gone = link.learners().filter(sub__in=subs)
    gone.filter(student=None).delete()
    if students := list(link.course.roster().filter(learners__in=gone)):
        gone.filter(student__in=students).update(left=True)
        roster.drop(students)
        compare_soon(link.course_id)


def _learners_for(link: CourseLink, people: Sequence[Person]) -> list[Learner]:
    known = link.learners().select_related("student").filter(sub__in={person.sub for person in people})
    by_sub = {one.sub: one for one in known}
    new = {
        person.sub: Learner(course=link.course, issuer=link.platform.issuer, sub=person.sub, **_details(person))
        for person in people
        if person.sub not in by_sub
    }
    by_sub |= {one.sub: one for one in Learner.objects.bulk_create(new.values())}
    return [by_sub[person.sub] for person in people]


def _lock(link: CourseLink) -> None:
    Course.objects.select_for_update().get(pk=link.course_id)


def _details(person: Person) -> dict[str, str]:
    return {name: getattr(person, name) for name in DETAILS if getattr(person, name)}


def _refresh(learner: Learner, person: Person) -> Student | None:
    """Returns the student if that changes. A launch can give what the roster withholds, so nothing is ever blanked."""
    details, earlier_name = _details(person), _name_for(learner)
    if all(getattr(learner, name) == value for name, value in details.items()):
        return None
    vars(learner).update(details)
    learner.save(update_fields=DETAILS)
    student = learner.student
    # A name that the instructor chose stays.
    if student is None or student.name != earlier_name or student.name == _name_for(learner):
        return None
    student.name = _name_for(learner)
    student.save(update_fields=["name"])
    return student


def _bring_back(learner: Learner) -> None:
    if learner.student and learner.student.removed:
        roster.restore(learner.student)
        learner.student.removed = False
    Learner.objects.filter(pk=learner.pk).update(left=False)


def _name_for(learner: Learner) -> str:
    return learner.name or learner.label


def _place(link: CourseLink, chosen: Mapping[Learner, Student | None]) -> None:
    added = []
    for learner, student in chosen.items():
        learner.student = student or Student(course=link.course, name=_name_for(learner))
        if student is None:
            learner.student.identify(identifiers_of(learner))
            added.append(learner.student)
    if added and link.course.roster().count() + len(added) > MOST_STUDENTS:
        why = ngettext("A course has at most %d student.", "A course has at most %d students.", MOST_STUDENTS)
        raise ProblemError("too_many", why % MOST_STUDENTS)
    Student.objects.bulk_create(added)
    Learner.objects.bulk_update(chosen, ["student"], batch_size=200)


def _roster_changed(link: CourseLink) -> None:
    roster.seat_everyone(link.course)
    compare_soon(link.course_id)
