"""The exchange in this process, with a real Redis, and a learning system that it calls over HTTP."""

import datetime as dt
import subprocess
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

import pytest
from django.test import Client
from django.utils import timezone

from tests.learning_system import INSTRUCTOR, LearningSystem, key_of
from tests.stack import eventually
from webui.core import redis_client
from webui.homework.models import Assignment
from webui.launch.embedded_redis import embedded_redis
from webui.lti.chores import serve_links
from webui.lti.models import CourseLink, Platform, Score, ToolKey


class Campus(LearningSystem):
    def begin(self, browser, sub, link="course", claims=()):
        """The login, and the form that the system then has the browser post."""
        login = browser.get(self.login_address(sub, link))
        form = self.launch_form(dict(parse_qsl(urlsplit(login["Location"]).query)), claims)
        return {name: form[name] for name in ("state", "id_token")}

    def open(self, sub, link="course", claims=(), browser=None):
        """The page that a launch ends on."""
        browser = browser or Client()
        return browser.post("/lti/launch/", self.begin(browser, sub, link, claims), follow=True)

    @staticmethod
    def submit(page, **fields):
        return page.client.post(page.request["PATH_INFO"], fields, follow=True)

    def connect(self, **fields):
        self.instructor = self.submit(self.open("prof"), course_grade="on", **fields).client
        return CourseLink.objects.get(context_id=self.context).course

    def pick(self, *items):
        picker = self.open("prof", "picker")
        picked = Client().post("/lti/picker/", {"token": picker.context["token"], "item": items})
        self.save_links(picked.context["jwt"])
        return picked

    @staticmethod
    def work():
        serve_links()

    def work_later(self):
        """As when every pause has passed."""
        Score.objects.exclude(next_try=None).update(next_try=timezone.now())
        CourseLink.objects.update(roster_due=timezone.now(), grades_due=timezone.now())
        self.work()

    @staticmethod
    def assign(course, title="Week 1", **fields):
        now = timezone.now()
        usual = {"opens": now, "due": now + dt.timedelta(days=7), "published": True, "topics": ["price-time"]}
        return Assignment.objects.create(course=course, title=title, **usual | fields)


@pytest.fixture(scope="module")
def redis_url():
    with embedded_redis() as (command, url), subprocess.Popen(command) as server:
        eventually(Path(url.removeprefix("unix://")).exists)
        yield url
        server.terminate()


@pytest.fixture
def campus(db, settings, redis_url):
    """Registered, with an instructor who has not come yet."""
    settings.REDIS_URL = redis_url
    redis_client.blocking.cache_clear()
    redis_client.blocking().flushall()
    ToolKey.objects.create(pk=1, pem=key_of("tool").export_to_pem(private_key=True, password=None).decode())
    with Campus("http://testserver") as system:
        system.registration.set_tool_key_set(Client().get("/lti/keys/").json())
        system.platform = Platform.objects.create(**system.fields)
        system.enrol("prof", INSTRUCTOR, name="Pat Prof", email="pat@example.edu")
        yield system
    redis_client.blocking.cache_clear()


@pytest.fixture
def course(campus):
    return campus.connect()


@pytest.fixture
def elsewhere():
    """A server of the test's own that is not registered, and so must never be called."""
    with LearningSystem("http://testserver") as other:
        yield other
    assert other.calls == []
