import datetime as dt
import json
import re

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.utils import timezone

from webui.access.courses import SESSION_STUDENTS
from webui.homework.assignments import create_assignment
from webui.models import Course

HOUR = dt.timedelta(hours=1)


class Browser(Client):
    def page_data(self, path):
        return json.loads(re.search(r'<script id="page"[^>]*>(.*?)</script>', self.get(path).text)[1])

    def start(self, assignment, number=1):
        """The address that starting leads to."""
        return self.post(f"/c/{assignment.course_id}/homework/{assignment.pk}/", {"attempt": number})["Location"]

    def answer(self, path, given, **more):
        return self.post(path, {"given": given, **more}, content_type="application/json")


class Class:
    """A course, with a browser for its instructor."""

    def __init__(self, username):
        self.user, self.course = User.objects.create(username=username), Course.objects.create(name="FIN 301")
        self.course.instructors.add(self.user)
        self.instructor, self.path = Browser(), f"/courses/{self.course.pk}/homework/"
        self.instructor.force_login(self.user)

    def student(self, name="Ada"):
        browser = Browser()
        browser.student, session = self.course.students.create(name=name), browser.session
        session[SESSION_STUDENTS] = {str(self.course.pk): browser.student.personal_code}
        session.save()
        return browser

    def assign(self, due=HOUR, opens=-9 * HOUR, published=True, **fields):
        now = timezone.now()
        return create_assignment(self.course, "Week 1", now + opens, now + due, published=published, **fields)

    def typed(self, later):
        return f"{(timezone.now() + later).astimezone(self.course.zone):%Y-%m-%dT%H:%M}"

    def form(self, **fields):
        return {
            "opens": self.typed(-9 * HOUR),
            "due": self.typed(2 * HOUR),
            "attempts_allowed": 1,
            "counts": "best",
        } | fields


def let_time_run_out(assignment):
    assignment.due = timezone.now()
    assignment.save(update_fields=["due"])


@pytest.fixture
def taught(db):
    return Class("prof")
