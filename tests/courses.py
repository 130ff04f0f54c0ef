"""A course in the test's own database, and Django's test clients for its people. `Stack.new_course` has a real one."""

from django.contrib.auth.models import User
from django.test import Client

from exchange_sim.files.identities import EMAIL, STUDENT_ID, Identifier
from webui.access import courses
from webui.models import Course, Student


def make_course(*names, name="FIN 301", instructor=None):
    """The students have the ids 1001, 1002 and so on, and emails such as s1001@example.edu."""
    course = Course.objects.create(name=name)
    course.instructors.add(instructor or User.objects.create_user(f"instructor{course.pk}"))
    for number, student_name in enumerate(names, 1001):
        student = Student(course=course, name=student_name)
        student.identify([Identifier(STUDENT_ID, str(number)), Identifier(EMAIL, f"s{number}@example.edu")])
        student.save()
    return course


def as_instructor(course):
    client = Client(headers={"X-As": "instructor"})
    client.force_login(course.instructors.earliest("pk"))
    return client


def as_student(student):
    client = Client(headers={"X-As": "student"})
    session = client.session
    courses.sign_in(session, student)
    session.save()
    client.cookies["exchange_sim_session"] = session.session_key
    return client
