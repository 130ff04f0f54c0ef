"""No main screen cuts off text, overlaps it or scrolls sideways, at any of three sizes or in either language."""

import datetime as dt
import re

import pytest
from playwright.sync_api import expect

from tests.browser.layout import layout_faults, layout_faults_at_every_size
from tests.browser.people import fill_in

PHONE_TABS = ".trading-screen > .tabs button"

both_languages = pytest.mark.parametrize("locale", ["en-CA", "fr-CA"])


class Tour:
    """One browser's visit to several screens, with the faults of them all."""

    def __init__(self, page, locale):
        self.page, self.language, self.faults = page, locale[:2], []

    def open(self, path, ready):
        assert self.page.goto(path).status == 200, path
        expect(self.page.locator("html")).to_have_attribute("lang", re.compile(f"^{self.language}"))
        self.wait_for(ready)

    def wait_for(self, ready):
        self.page.locator(ready).locator("visible=true").first.wait_for()

    def examine(self, name, tabs=None):
        self.faults += layout_faults_at_every_size(self.page, f"{name}-{self.language}", tabs)

    def unfold(self):
        self.page.locator("main details").evaluate_all("all => all.forEach(details => details.open = true)")

    def visit(self, name, path, ready, tabs=None):
        self.open(path, ready)
        self.examine(name, tabs)

    def examine_dialog(self, name, opener, ready):
        if opener:
            self.page.locator(opener).first.click()
        self.wait_for(f"dialog {ready}")
        self.examine(name)
        self.page.keyboard.press("Escape")


def crowd(market):
    """Long queues, large numbers, a long name, hidden orders, and one order that trades with several."""
    traders = [market.join(name) for name in ("Marie-Ève Beauchemin-Laflamme", "Ben", "Cy", "Di")]
    for number in range(16):
        traders[number % 4].buy(100 * (1 + number * 7 % 9), "9.98")
    for number in range(7):
        traders[number % 4].sell(100 * (1 + number * 5 % 9), f"10.0{2 + number % 2}")
    for trader in traders[:3]:
        market.instructor.buy(500, "9.99", member=trader.member)
    market.instructor.sell(1_000_000, "10.05")
    traders[1].sell(900, "10.04", display=100, anonymous=True)
    traders[2].sell(700, "10.20", dark=True)
    traders[0].buy(1_750, "10.02")


@both_languages
def test_the_pages_for_learning(people, locale):
    tour = Tour(people.visitor("/healthz", locale=locale), locale)
    tour.visit("home", "/", "main")
    tour.visit("gallery", "/lessons/", "main")
    tour.visit("glossary", "/glossary/", "main")
    tour.visit("calculator", "/calculator/", "main input")
    tour.visit("lesson", "/lessons/opening-auction/", ".order")
    tour.visit("tape", "/lessons/find-the-manipulator/#3", ".named-tape")
    tour.visit("contract", "/lessons/rounding/", ".choice")
    tour.visit("question", "/lessons/broker-priority/present/", ".order")
    tour.page.keyboard.press("PageDown")
    tour.wait_for(".fill")
    tour.page.keyboard.press("PageDown")
    expect(tour.page.locator(".ladder .fill")).to_have_count(2)
    tour.examine("presenter")
    tour.open("/sandbox/?lesson=icebergs", ".order")
    tour.unfold()
    tour.examine("sandbox")
    tour.open("/compare/", ".fill")
    tour.unfold()
    tour.examine("compare")
    tour.visit("every market", "/every-market/", ".fill")
    tour.visit("exercise", "/practice/dark-orders/3/", ".order")
    tour.page.locator(".shares-fields input").first.press("Enter")
    tour.wait_for(".fill")
    tour.examine("marked-exercise")

    assert not tour.faults, "\n".join(tour.faults)


@both_languages
def test_the_pages_of_a_market(people, market, locale):
    home = f"/m/{market.code}"
    ada = Tour(people.visitor(f"/join/{market.code}/", locale=locale), locale)
    fill_in(ada.page, name="Ada")
    ada.page.locator("[name=name]").press("Enter")
    ada.wait_for("button.send")
    crowd(market)
    fill_in(ada.page, quantity=300, price="9.98")
    ada.page.locator("button.send").click()
    ada.wait_for(".order.mine")

    ada.examine("trading", tabs=PHONE_TABS)
    ada.examine_dialog("why-not-me", ".orders .status button", ".order")
    ada.examine_dialog("why", ".tape button >> nth=1", ".fill")
    fill_in(ada.page, quantity=2_500, price="10.04")
    ada.examine_dialog("preview", "button.preview", ".fill")
    market.instructor.http.post("/api/poll", json={"lesson": "rounding", "step": 2}).raise_for_status()
    ada.examine_dialog("poll", None, ".contract-sheet")

    teacher = Tour(people.admin("/healthz", locale=locale), locale)
    teacher.visit("markets", "/markets/", "main")
    teacher.visit("projector", f"{home}/projector/", ".lesson-books button")
    held = {"symbol": "XYZ", "side": "sell", "quantity": 2_000, "price": "9.99", "member": "CEDR"}
    market.instructor.http.post("/api/projector/held", json=held).raise_for_status()
    market.instructor.http.post("/api/projector/held/poll").raise_for_status()
    teacher.visit("projector-vote", f"{home}/projector/", ".choice")
    teacher.page.locator(".demonstration button.primary").click()
    teacher.wait_for(".narration li")
    teacher.examine("projector-fills")
    market.instructor.do("rules", venue="ALPHA", rules="alpha")
    market.instructor.sell(1_200, "10.04", venue="ALPHA")
    teacher.visit("order-book", f"{home}/teach/", ".order", tabs=PHONE_TABS)
    teacher.visit("console", f"{home}/console/", ".console", tabs=".console .tabs button")
    teacher.visit("rewind", f"{home}/rewind/?trade=3", ".fill")
    market.instructor.do("close")
    teacher.visit("clearing", f"{home}/teach/clearing/", "main table", tabs="main .tabs button")
    market.instructor.do("end_round")
    teacher.visit("results", f"{home}/results/", "main table")
    ada.visit("own-results", f"{home}/results/", "main :is(table, dl)")

    faults = ada.faults + teacher.faults
    assert not faults, "\n".join(faults)


def test_the_pages_of_a_course(people, stack):
    """In French alone, whose words are the longer."""
    course = stack.new_course("Marie-Ève Côté-Beauchemin-Tremblay", "Ada")
    market, home = course.new_market(), f"/courses/{course.id}"
    market.join("A guest")
    market.instructor.do("resume")
    stack.join(course.codes["Ada"]).buy(100, "10.00")
    teacher = Tour(people.admin(f"{home}/weeks/", locale="fr-CA"), "fr-CA")
    began = dt.date.today() - dt.timedelta(days=2)
    fill_in(teacher.page, first_day=began, due_weekday=str((began.weekday() + 5) % 7))
    teacher.page.locator("main button.primary").click()
    teacher.wait_for("#week-1 button")
    teacher.examine("course-weeks")
    teacher.page.locator("#week-5 button").first.click()
    teacher.wait_for(".rehearsal")
    teacher.examine("rehearsal")

    cookies = course.student("Marie-Ève Côté-Beauchemin-Tremblay").cookies
    student = Tour(people.visitor("/healthz", cookies=cookies, locale="fr-CA"), "fr-CA")
    student.visit("course-student", f"/c/{course.id}/", ".course-live")
    student.page.locator("a[href*='/homework/']").first.click()
    student.page.locator("main button.primary").click()
    student.wait_for(".order")
    student.examine("course-attempt")

    market.instructor.do("end_round")
    for page in ("", "students/", "homework/", "grades/", "settings/", f"markets/{market.code}/"):
        teacher.visit(f"course-{page.partition('/')[0]}", f"{home}/{page}", ".course-tabs")
    teacher.visit("rounds", f"/m/{market.code}/rounds/", "main table")

    faults = teacher.faults + student.faults
    assert not faults, "\n".join(faults)


def test_each_kind_of_fault_is_found(browser):
    page = browser.new_page()
    planted = {
        '<p style="width: 20px; overflow: hidden">BRCH</p>': "is cut off by p",
        '<p style="width: 20px; overflow: hidden; text-overflow: ellipsis">BRCH</p>': "is cut off by p",
        '<p style="height: 8px; overflow: hidden">BRCH</p>': "is cut off by p",
        '<p style="width: 20px; background: pink">BRCH</p>': "runs out of p",
        '<p style="margin-left: -20px">BRCH</p>': "is cut off by the window",
        '<p style="height: 4px; margin: 0">ALDR</p><div>BRCH</div>': "overlaps",
        '<select style="width: 50px"><option>Broker priority</select>': "is cut off by its field",
        '<p style="width: 200vw">BRCH</p>': "the page scrolls sideways",
        '<p style="width: 20px; overflow: auto">BRCH</p>': "p scrolls sideways",
    }
    for html, fault in planted.items():
        page.set_content(html)
        assert [fault in found for found in layout_faults(page)] == [True], html

    page.set_content('<p style="height: 30px; overflow: auto">ALDR<br>BRCH<br>CEDR</p><p>ELM</p>')
    assert layout_faults(page) == []
    page.close()
