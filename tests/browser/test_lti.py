"""A course that is run from a learning system on another site, with the exchange's own processes sending the grades."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.layout import layout_faults
from tests.browser.people import PHONE, People, fill_in, serious_accessibility_faults
from tests.learning_system import INSTRUCTOR, LearningSystem
from tests.stack import eventually


@pytest.fixture
def people(browser, own_stack):
    everyone = People(browser, own_stack)
    yield everyone
    everyone.leave()


@pytest.fixture
def system(own_stack):
    with LearningSystem(own_stack.url) as started:
        assert own_stack.admin.submit("/admin/lti/platform/add/", enabled="on", **started.fields).status_code == 302
        yield started


def new_window(page):
    with page.context.expect_page() as opened:
        page.frame_locator("iframe").get_by_role("link", name="Open in a new window").press("Enter")
    return opened.value


def test_a_term_from_a_framed_launch_to_a_grade_that_is_accepted_after_a_restart(own_stack, people, system):
    system.enrol("prof", INSTRUCTOR, name="Pat Prof")
    system.enrol("ada", name="Ada Côté", email="ada@example.edu")
    system.enrol("nameless")
    system.answers["/scores"] = lambda _request: (503, "")

    campus = people.visitor(f"{system.url}/course?sub=prof")
    prof = new_window(campus)
    prof.get_by_role("button", name="Make the course").click()
    expect(prof.get_by_role("heading", level=1)).to_have_text(system.title)
    course = prof.url
    prof.goto(f"{course}homework/new/")
    fill_in(prof, title="Week 1", **{"price-time": 1})
    prof.locator("button[name=publish]").click()
    prof.wait_for_url(re.compile(r"/homework/\d+/"))

    campus.goto(f"{system.url}/course?sub=prof&link=picker")
    picker = campus.frame_locator("iframe")
    picker.get_by_label("Week 1").press("Space")
    picker.get_by_role("button", name="Add the link").press("Enter")
    expect(picker.locator("body")).to_have_text("Saved in the system")

    ada = new_window(people.visitor(f"{system.url}/course?sub=ada&link=0", viewport=PHONE))
    expect(ada.get_by_role("heading", level=1)).to_have_text("Week 1")
    ada.get_by_role("button", name="Start").click()
    ada.wait_for_url(re.compile(r"/attempts/"))
    ada.goto(re.match(r".*/attempts/\d+/", ada.url)[0])
    ada.get_by_role("button", name="Hand in").click()

    eventually(lambda: any(path.endswith("/scores") for path in system.calls))
    eventually(lambda: prof.goto(f"{course}lti/") and "(HTTP 503)" in prof.content())
    expect(prof.locator(".lti-list li", has_text="Week 1")).to_contain_text("Ada Côté")
    prof.set_viewport_size(PHONE)
    assert layout_faults(prof) == serious_accessibility_faults(prof) == []

    own_stack.stop()
    assert "Traceback" not in own_stack.output
    system.answers.clear()
    own_stack.start()

    eventually(lambda: len(system.scores) == 2)
    for column in ("Week 1", f"{system.title} (Exchange Sim)"):
        (score,) = system.scores[column, "ada"]
        assert (score["scoreGiven"], score["scoreMaximum"], score["activityProgress"]) == (0, 100, "Completed")
    prof.goto(f"{course}lti/people/")
    expect(prof.locator("tbody tr")).to_have_count(2)
    assert layout_faults(prof) == []
