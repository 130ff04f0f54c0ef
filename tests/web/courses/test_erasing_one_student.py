"""What erasure must spare. That it leaves no trace is tested on a real database's files."""

import datetime as dt

import pytest
from django.contrib.auth.models import User
from django.utils.timezone import now

from exchange_sim.cases import CASES
from tests.courses import make_course
from webui.courses.erasing import erase_student
from webui.courses.mentions import Mentions
from webui.exercises.exams import create_exam
from webui.markets import lifecycle

pytestmark = pytest.mark.django_db

DAY = dt.timedelta(days=1)


@pytest.fixture
def course():
    return make_course("Ada Byron", "Ada Okri", "Ada Byron King")


def test_a_word_that_a_classmate_has_or_that_is_no_name_stays_in_a_text():
    course = make_course("Will Okri", "Ben Okri")
    clean = Mentions(course.students.get(name="Will Okri"), []).removed_from

    assert (
        clean("WILL OKRI (1001) will buy 10010. Okri waits. Ask Will.")
        == "*** (***) will buy 10010. Okri waits. Ask ***."
    )


def test_exams_keep_the_names_of_other_students_and_other_instructors(course):
    owner, names = course.instructors.get(), ["byron, ada", "Ada Okri", "Ada Byron King", "No. 1001"]
    own, theirs = (create_exam(user, "Midterm", {"batch": 1}, names) for user in (owner, User.objects.create_user("b")))

    erase_student(course.students.get(name="Ada Byron"), owner)

    own.refresh_from_db()
    theirs.refresh_from_db()
    assert (own.names, theirs.names) == (["", "Ada Okri", "Ada Byron King", ""], names)


def test_only_their_own_seats_polls_and_solo_markets_go(course):
    owner, ada = course.instructors.get(), course.students.get(name="Ada Okri")
    market, solo = (lifecycle.create(owner, "Week 1", CASES["quiet"], course) for _ in range(2))
    course.markets.filter(pk=solo.pk).update(solo_student=ada)
    for name in ("okri, ada", "Ada"):
        market.traders.create(name=name, member=market.members.first())
    poll = market.polls.create(round=market.round, step=0, question={"text": "Will Okri fill?"}, explanation=[])

    erase_student(ada, owner)

    poll.refresh_from_db()
    assert (poll.question, course.markets.get()) == ({"text": "Will *** fill?"}, market)
    assert sorted(market.traders.filter(erased=False).values_list("name", flat=True)) == [
        "Ada",
        "Ada Byron",
        "Ada Byron King",
    ]
    assert [seat.name for seat in market.traders.filter(erased=True) if seat.name != seat.account] == []


def test_their_name_leaves_a_classmates_note_and_the_homework(course):
    owner, (byron, _king, okri) = course.instructors.get(), course.roster()
    note = byron.overrides.create(key="course", percent=0, note="Copied from Ada Okri.")
    made = course.assignments.create(title="For Okri", instructions="Ada Okri only.", opens=now(), due=now() + DAY)

    erase_student(okri, owner)

    note.refresh_from_db()
    made.refresh_from_db()
    assert (note.note, made.title, made.instructions) == ("Copied from ***.", "For ***", "*** only.")
