import datetime as dt

from playwright.sync_api import expect

from tests.browser.people import PHONE, serious_accessibility_faults


def test_answers_outlive_a_lost_connection_and_a_case_leads_back_to_its_mark(people, stack):
    course, due = stack.new_course("Ada"), dt.datetime.now(dt.UTC) + dt.timedelta(days=1)
    form = {"opens": "2020-01-01T09:00", "due": due.isoformat(), "attempts_allowed": 1, "counts": "best", "publish": ""}
    stack.admin.submit(f"/courses/{course.id}/homework/new/", title="Quiz", lessons="speed-bump", icebergs=1, **form)
    case = {"case": "market-making", "minutes": "0.05", "marking": "participation"}
    stack.admin.submit(f"/courses/{course.id}/homework/new/case/", title="Trade", **case, **form)
    page = people.visitor(f"/c/{course.id}/", viewport=PHONE)
    page.get_by_label("Your personal code").fill(course.codes["Ada"])
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Quiz").click()
    page.get_by_role("button", name="Start").click()
    page.locator(".choice").last.click()
    page.get_by_role("button", name="Next question").click()

    shares = page.locator(".shares-fields input").first
    expect(shares).to_be_visible()
    page.route("**/2/", lambda route: route.abort(), times=1)
    shares.fill("7")
    expect(page.locator(".attempt-bar")).to_contain_text("Not saved yet")
    assert serious_accessibility_faults(page) == []
    page.get_by_role("button", name="Check and hand in").click()
    expect(page.locator("main")).to_contain_text("Every question has an answer.")
    page.get_by_role("button", name="Hand in").click()
    page.get_by_role("link", name="2. Icebergs").click()
    expect(page.locator(".comparison-of-shares .struck").first).to_have_text("7")

    page.goto(f"{stack.url}/c/{course.id}/")
    page.get_by_role("link", name="Trade", exact=True).first.click()
    page.get_by_role("button", name="Start").click()
    page.locator(".trading-screen").wait_for()
    page.locator(".homework-mark").wait_for()
    expect(page.locator("main")).to_contain_text("No trade was made with anyone else")
