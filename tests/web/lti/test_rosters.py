"""Students from a learning system, and the entries that they get on a course's roster."""

import pytest

from exchange_sim.files.rosters import read_roster
from tests.learning_system import ROLE
from webui.courses import roster
from webui.courses.erasing import erase_student
from webui.lti.models import CourseLink, Learner, Platform
from webui.models import Course, Student


def class_list(course, *rows):
    roster.enrol(course, read_roster("\n".join(["Name,Student ID,Email", *rows]).encode(), "list.csv").students)
    return list(course.roster())


def student_of(sub):
    return Learner.objects.get(sub=sub).student


def test_a_person_with_no_name_or_email_is_one_student_and_gets_their_name_when_it_comes(campus, course):
    campus.enrol("one")
    campus.enrol("two")
    pages = [campus.open("one"), campus.open("two"), campus.open("one")]

    assert {page.request["PATH_INFO"] for page in pages} == {f"/c/{course.pk}/"}
    assert len({student.name for student in course.roster()}) == course.roster().count() == 2
    campus.enrol("one", given_name="Élise", family_name="<Côté>\0")
    campus.work()
    assert student_of("one").name == "Élise <Côté>"


def test_the_same_sub_from_another_issuer_is_another_person(campus, course):
    campus.enrol("ada")
    campus.open("ada")
    Learner.objects.update(issuer="https://other.example")

    assert "Type your personal code" in campus.open("ada").text


@pytest.mark.parametrize(
    ("details", "trusts_emails", "outcome"),
    [
        ({"lis_person_sourcedid": "1001", "name": "A. Lovelace"}, False, "matched"),
        ({"email": "ADA@example.edu"}, True, "matched"),
        ({"email": "ada@example.edu", "name": "Ada"}, False, "asked"),
        ({"email": "ada@example.edu", "lis_person_sourcedid": "2002"}, True, "asked"),
        ({"name": "Ada", "lis_person_sourcedid": "2002"}, True, "asked"),
        ({}, True, "asked"),
        ({"name": "Ben", "email": "ben@example.edu"}, False, "new"),
    ],
)
def test_a_person_gets_an_existing_entry_only_by_what_they_cannot_change(
    campus, course, details, trusts_emails, outcome
):
    (ada,) = class_list(course, "Ada,1001,ada@example.edu")
    Platform.objects.update(trusts_emails=trusts_emails)
    campus.enrol("someone", **details)

    campus.work()

    assert {ada: "matched", None: "asked"}.get(student_of("someone"), "new") == outcome


def test_two_people_with_one_id_are_both_left_to_the_instructor(campus, course):
    (ada,) = class_list(course, "Ada,1001,")
    for sub in ("first", "second"):
        campus.enrol(sub, lis_person_sourcedid="1001")
    campus.work()
    first, second = Learner.objects.filter(student=None).order_by("sub")

    def save(**fields):
        return campus.instructor.post(f"/courses/{course.pk}/lti/people/", fields, follow=True).text

    assert "matched with someone else" in save(**{f"learner-{first.pk}": ada.pk, f"learner-{second.pk}": ada.pk})
    save(**{f"learner-{first.pk}": ada.pk})
    campus.work_later()
    assert (student_of("first"), student_of("second")) == (ada, None)
    save(undo=first.pk)
    save(**{f"learner-{first.pk}": "new", f"learner-{second.pk}": ada.pk})
    assert student_of("second") == ada != student_of("first")


def test_a_student_proves_their_entry_with_their_personal_code_or_joins_as_new(campus, course):
    ada, _ben = class_list(course, "Ada,,", "Ben,,")
    stranger = Student.objects.create(course=Course.objects.create(name="Other"), name="Ada")
    campus.enrol("ada", name="Ada")
    campus.enrol("cy", name="Cy")
    asked, also_asked = campus.open("ada"), campus.open("cy")

    for code in ("WRONG", stranger.spelt_code):
        assert "No student of this course has this code" in campus.submit(asked, code=code).text
    assert campus.submit(asked, code=ada.spelt_code).request["PATH_INFO"] == f"/c/{course.pk}/"
    assert "matched with someone else" in campus.submit(also_asked, code=ada.spelt_code).text
    campus.submit(also_asked, new="")
    assert (student_of("ada"), student_of("cy").name) == (ada, "Cy")


def test_every_page_of_the_roster_is_read_and_only_active_students_are_added(campus, course):
    for name in ("Ada", "Ben", "Cy", "Di"):
        campus.enrol(name.lower(), name=name)
    campus.enrol("parent", f"{ROLE}#Mentor", name="Parent")
    campus.enrol("gone", name="Gone", status="Inactive")

    campus.work()

    assert [student.name for student in course.roster()] == ["Ada", "Ben", "Cy", "Di"]
    assert campus.calls.count("/members") == 4


def test_a_student_who_leaves_is_dropped_and_may_return_unless_the_instructor_dropped_them(campus, course):
    for name in ("Ada", "Ben", "Cy"):
        campus.enrol(name.lower(), name=name)
    campus.work()
    ada = student_of("ada")
    roster.drop([student_of("ben")])

    campus.members["ada"]["status"] = "Deleted"
    campus.work_later()
    assert [student.name for student in course.roster()] == ["Cy"]
    campus.members["ada"]["status"] = "Active"
    campus.work_later()
    assert list(course.roster()) == [ada, student_of("cy")]
    assert "not on this course&#x27;s roster" in campus.open("ben").text
    campus.members.clear()
    campus.work_later()
    assert course.roster().count() == 2


def test_a_roster_that_cannot_be_read_whole_changes_nothing_and_says_why(campus, course, elsewhere):
    campus.enrol("ada", name="Ada")
    campus.work()
    first_page = {"members": [{"user_id": "ben", "roles": ["Learner"]}]}

    for answer, words in [
        ((200, first_page, {"Link": f'<{elsewhere.url}/members>; rel="next"'}), "not registered"),
        ((302, "", {"Location": f"{elsewhere.url}/members"}), "not registered"),
        ((302, "", {"Location": "/members"}), "could not be understood"),
        ((200, first_page, {"Link": '</members?page=2>; rel="next"'}), "could not be understood"),
        ((200, "<p>Sign in</p>"), "could not be understood"),
        ((200, {"members": [7]}), "could not be understood"),
        ((403, {"error": "<not yours>"}), "HTTP 403 {&quot;error&quot;: &quot;&lt;not yours&gt;"),
    ]:
        campus.answers["/members"] = lambda _request, answer=answer: answer
        campus.work_later()
        assert words in campus.instructor.get(f"/courses/{course.pk}/lti/").text, answer
    assert [student.name for student in course.roster()] == ["Ada"]
    assert CourseLink.objects.get().roster_tries == 7


def test_a_student_whose_name_is_withheld_and_their_instructor_see_the_same_label(campus, course):
    class_list(course, "Ada,,")
    campus.enrol("opaque-id")

    asked, people = campus.open("opaque-id").text, campus.instructor.get(f"/courses/{course.pk}/lti/people/").text

    label = Learner.objects.get().label
    assert f"Tell your instructor that you are {label}" in asked
    assert f"{label}</strong> <small>Name withheld" in people
    assert "opaque-id" not in people


@pytest.mark.django_db(transaction=True)
def test_the_roster_alone_does_not_bring_back_an_erased_student(campus, course):
    for name in ("Ada", "Ben"):
        campus.enrol(name.lower(), name=name)
    campus.work()
    for path in ("settings/erase", f"students/{student_of('ada').pk}/erase"):
        assert "stay there" in campus.instructor.get(f"/courses/{course.pk}/{path}/").text

    erase_student(student_of("ada"), course.instructors.get())
    campus.enrol("cy", name="Cy")
    campus.open("cy")
    campus.work_later()

    assert [student.name for student in course.roster()] == ["Ben", "Cy"]
    campus.instructor.post(f"/courses/{course.pk}/lti/", {"action": "add_everyone"})
    campus.work()
    assert course.roster().count() == 3
