"""A small term, from the class list to the grades, all through the pages."""

import csv
import datetime as dt
import re
import sqlite3
from contextlib import closing
from zoneinfo import ZoneInfo

from playwright.sync_api import expect

from exchange_sim.exercises import make_exercise
from tests.browser.people import PHONE, Screen, fill_in
from tests.browser.test_class import press, stand_behind_the_bots, trade_at_market
from tests.stack import ROOT

CANVAS = ROOT / "tests" / "files" / "rosters" / "canvas-plain.csv"
ZONE = "America/Vancouver"


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).locator("visible=true").first.click()


def days_from_now(days):
    return (dt.datetime.now(ZoneInfo(ZONE)) + dt.timedelta(days)).strftime("%Y-%m-%dT12:00")


def sign_in(people, code):
    page = people.visitor(viewport=PHONE)
    fill_in(page, code=code)
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="FIN 301 term")).to_be_visible()
    return page


def do_the_homework(page, stack, wrong_one=None):
    """Returns the exercises. Their seeds come from the database, since no page may hold them."""
    follow(page, "Who is first?")
    press(page, "Start")
    exercises = []
    for number in (1, 2):
        page.wait_for_url(f"**/attempts/*/{number}/")
        attempt = re.search(r"attempts/(\d+)/", page.url)[1]
        with closing(sqlite3.connect(stack.database)) as database:
            query = "SELECT topic, seed FROM homework_answer WHERE attempt_id = ? AND number = ?"
            topic, seed = database.execute(query, (attempt, number)).fetchone()
        exercises.append(exercise := make_exercise(topic, seed))
        expect(page.locator(".shares-fields input").first).to_be_visible()
        assert str(seed) not in page.content()
        for order, shares in exercise.answer.items():
            if shares and (field := page.get_by_label(f"Shares for {order}", exact=True)).count():
                field.fill(str(shares + (number == wrong_one)))
        press(page, "Next question →" if number == 1 else "Check and hand in →")
    press(page, "Hand in")
    return exercises


def import_the_class(people, desk, course):
    desk.goto(f"{course}students/")
    desk.get_by_label("Import a class list").set_input_files(CANVAS)
    press(desk, "Preview")
    press(desk, "Import them")
    desk.goto(f"{course}students/")
    return [
        sign_in(people, desk.locator("tr", has_text=name).locator("code").inner_text()) for name in ("Ilse", "Tomé")
    ]


def run_a_live_case(desk, course, account, students):
    desk.goto(course)
    follow(desk, "Start a new market")
    follow(desk, "Market making")
    press(desk, "Create the market")
    press(desk, "Start the round")
    stand_behind_the_bots(account, desk.get_by_test_id("code").inner_text())
    for student in students:
        home = student.url
        student.set_viewport_size({"width": 1366, "height": 768})
        student.reload()
        follow(student, "Take your seat")
        trade_at_market(Screen(student), "buy", 100)
        student.set_viewport_size(PHONE)
        student.goto(home)
    press(desk, "End the round")
    press(desk.get_by_role("dialog"), "End the round")
    expect(desk.get_by_role("dialog")).to_have_count(0)


def fill_in_the_canvas_file(desk, course, filled):
    desk.goto(f"{course}grades/")
    follow(desk, "Fill in a grade file")
    desk.locator("input[type=file]").set_input_files(CANVAS)
    fill_in(desk, column="Trading")
    press(desk, "Match the students")
    expect(desk.locator("main")).to_contain_text("2 grades are ready for Canvas")
    with desk.expect_download() as download:
        follow(desk, "Download the filled file")
    download.value.save_as(filled)


def test_a_small_term(people, stack, tmp_path):
    account = stack.new_instructor()
    desk = people.visitor("/courses/", cookies=account.cookies)
    fill_in(desk, name="FIN 301 term", time_zone=ZONE)
    press(desk, "Create the course")
    course = re.search(r"/courses/\d+/", desk.url)[0]
    ilse, tome = import_the_class(people, desk, course)
    run_a_live_case(desk, course, account, (ilse, tome))

    desk.goto(f"{course}homework/")
    follow(desk, "Set lessons and exercises")
    fill_in(desk, title="Who is first?", opens=days_from_now(-2), due=days_from_now(1), attempts_allowed=2)
    fill_in(desk, **{"broker-priority": 2})
    press(desk, "Publish")
    desk.wait_for_url(re.compile(r"homework/\d+/$"))
    for student in (ilse, tome):
        student.reload()
    hers, his = do_the_homework(ilse, stack), do_the_homework(tome, stack, wrong_one=2)
    assert all(one.scenario != other.scenario for one in hers for other in his)
    expect(ilse.locator(".homework-mark")).to_contain_text("100")
    expect(tome.locator(".homework-mark")).to_contain_text("50")

    follow(tome, "Back to the assignment, to try again")
    desk.goto(f"{desk.url}edit/")
    fill_in(desk, due=days_from_now(-1))
    press(desk, "Save")
    desk.wait_for_url(re.compile(r"homework/\d+/$"))
    press(tome, "Start another attempt")
    expect(tome.get_by_role("alert")).to_contain_text("no further attempts")
    expect(tome.locator("main")).not_to_contain_text("Attempt 2")

    fill_in_the_canvas_file(desk, course, filled := tmp_path / "filled.csv")
    given, returned = (list(csv.DictReader(file.read_text("utf-8-sig").splitlines())) for file in (CANVAS, filled))
    # Tomé has half of the assignments' 50, all of the cases' 30 and all of attendance's 10. There was no poll.
    assert [row.pop("Trading") for row in returned] == ["100.00", "100.00", "72.22", ""]
    assert returned == given
    tome.goto(course.replace("/courses/", "/c/"))
    expect(tome.locator("main")).to_contain_text("72.22")
