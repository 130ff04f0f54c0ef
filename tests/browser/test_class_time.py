"""From a week's buttons to the presenter, and from a student's page to the question."""

import datetime as dt
import re

from playwright.sync_api import expect

from tests.browser.people import PHONE, fill_in
from tests.browser.test_seats import press


def test_the_presenter_belongs_to_its_week_and_a_later_week_is_only_rehearsed(people, stack):
    course = stack.new_course("Ada")
    old, weeks = course.new_market(), f"/courses/{course.id}/weeks/"
    ada = people.visitor("/healthz", PHONE, cookies=course.student("Ada").cookies)
    ada.clock.install()
    desk = people.admin(f"/m/{old.code}/console/")
    console = desk.get_by_role("link", name="Console")
    expect(console).to_be_visible()
    desk.goto(weeks)
    fill_in(desk, first_day=dt.date.today() - dt.timedelta(days=9))
    press(desk, "Copy it into this course")

    desk.locator("#week-5 button").first.click()
    expect(desk.locator(".market-nav")).to_contain_text("Week 5")
    expect(desk.get_by_label("Class to ask")).to_have_value("")
    expect(desk.get_by_role("button", name="Present to the class now")).to_be_visible()
    ada.goto(f"/c/{course.id}/")
    expect(ada.locator("#live-now")).to_contain_text("Nothing is live")
    desk.get_by_role("link", name="Leave").click()
    expect(desk).to_have_url(re.compile(f"{weeks}#week-5$"))

    desk.locator("#week-2 button").first.click()
    expect(desk.locator(".market-nav")).to_contain_text("Week 2")
    expect(console).to_have_attribute("href", f"/m/{desk.get_by_label('Class to ask').input_value()}/console/")
    press(desk, "Ask the class →")
    expect(desk.locator(".turnout")).to_be_visible()
    ada.clock.fast_forward(10_000)
    ada.get_by_role("link", name="Answer the question").click()
    expect(ada.get_by_role("dialog")).to_contain_text("Your prediction")
