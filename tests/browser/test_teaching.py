import re

import pytest
from playwright.sync_api import expect

from exchange_sim.files.scenarios import load_scenarios
from tests.browser.people import LAPTOP, PHONE, PROJECTOR, fill_in, serious_accessibility_faults


def press(scope, name):
    scope.get_by_role("button", name=name, exact=True).click()


def fits_across(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_newcomer_reaches_an_explained_broker_priority_fill_in_two_clicks_and_finishes_the_lesson(people):
    page = people.visitor()

    page.get_by_role("link", name="Try one: who gets filled?").click()
    press(page, "Order A1")

    expect(page.locator(".narration")).to_contain_text(
        "ahead of A's older order because order C2 is also from member C"
    )
    expect(page.locator(".why")).to_contain_text("Not this time.")
    expect(page.locator(".ladder .fill")).to_have_text([re.compile("2Time 500"), re.compile("1Broker priority 1,000")])
    assert serious_accessibility_faults(page) == []

    page.keyboard.press("ArrowRight")
    page.get_by_role("button", name="300").press("Enter")
    expect(page.locator(".why")).to_contain_text("Right.")
    expect(page.locator(".ladder .fill")).to_have_count(2)
    page.keyboard.press("ArrowRight")
    expect(page.get_by_text("You predicted 1 of 2.")).to_be_visible()


def test_a_class_poll_goes_from_the_projector_to_phones_and_back(people, market):
    ada = people.student(market.code, "Ada", viewport=PHONE).page
    stage = people.admin("/lessons/broker-priority/present/", viewport=PROJECTOR)
    stage.get_by_label("Class to ask").select_option(market.code)
    expect(stage.get_by_role("button", name="Ask the class")).to_be_visible()

    stage.keyboard.press("PageDown")
    press(ada, "Order C1")
    ben = people.student(market.code, "Ben", viewport=PHONE).page
    press(ben, "Order A1")

    expect(stage.get_by_text("2 of 2 have answered.")).to_be_visible()
    expect(stage.locator(".choice.right, .votes")).to_have_count(0)

    stage.keyboard.press("PageDown")
    expect(stage.locator(".votes")).to_have_text(["50% (1)", "0% (0)", "50% (1)"])
    expect(stage.locator(".choice.right")).to_contain_text("Order C1")
    expect(ada.get_by_role("dialog")).to_contain_text("Your score: 1 of 1.")
    expect(ben.get_by_role("dialog")).to_contain_text("Your score: 0 of 1.")
    assert serious_accessibility_faults(stage) == serious_accessibility_faults(ben) == []

    stage.keyboard.press("PageDown")
    expect(stage.get_by_text("Fill 2 of 2")).to_be_visible()
    stage.keyboard.press("PageDown")
    expect(ada.get_by_role("dialog")).to_have_count(0)
    assert market.instructor.get("/poll/scores")["scores"][0] == {"name": "Ada", "right": 1, "answered": 1}


def test_a_student_previews_an_order_and_asks_why_it_was_passed_over(people, market):
    ada, ben = people.student(market.code, "Ada"), market.join("Ben")
    dialog = ada.page.get_by_role("dialog")
    ben.sell(200, "9.95")

    ada.write("buy", 700, "9.95")
    press(ada.ticket, "Preview")
    expect(dialog).to_contain_text("200 would trade, at an average of $9.95. 500 would wait.")
    assert serious_accessibility_faults(ada.page) == []
    press(dialog, "Send it")
    expect(ada.rung("9.95")).to_contain_text("You 500")

    ben.buy(400, "9.95")
    market.instructor.sell(400, "9.95", member=ben.member)
    press(ada.blotter, "Why not me?")
    expect(dialog).to_contain_text("BRCH's buy order traded 400 at $9.95 ahead of ALDR's older order")
    assert serious_accessibility_faults(ada.page) == []
    press(dialog, "Close")

    ada.tape.get_by_role("button", name="Broker priority").click()
    expect(dialog.locator("[aria-current=step]")).to_have_text("Broker priority")
    press(dialog, "One fill back")
    expect(dialog.locator(".order")).to_have_text(["You 500", "BRCH 400"])


def test_a_market_is_rewound_shared_and_compared(people, market):
    ada, ben = market.join("Ada"), market.join("Ben")
    ada.buy(500, "9.90")
    ben.buy(400, "9.90")
    market.instructor.sell(600, "9.90", member=ben.member)
    ben.sell(900, "10.20", dark=True)
    ada.sell(100, "10.10")
    page = people.admin(f"/m/{market.code}/rewind/")
    bids = page.locator('.level[data-price="9.90"] .order')

    press(page, "Previous trade")
    expect(page.locator(".ladder .fill")).to_have_count(2)
    expect(bids).to_have_text(["ALDR 300"])
    page.keyboard.press("ArrowLeft")
    expect(bids).to_have_text(["ALDR 500"])
    expect(page).to_have_url(re.compile("fill=1"))
    assert serious_accessibility_faults(page) == []

    student = people.student(market.code, "Cy", viewport=PHONE).page
    student.goto(page.url)
    expect(student.locator(".ladder .fill")).to_have_count(1)
    expect(student.get_by_role("button", name="X-ray")).to_have_count(0)
    assert fits_across(student)

    page.get_by_role("slider").click(position={"x": 1, "y": 20})
    expect(bids).to_have_text(["ALDR 500"])
    page.keyboard.press("Home")
    expect(bids).to_have_count(0)
    press(page, "Latest")
    expect(bids).to_have_count(1)
    expect(page.locator(".hidden-orders")).to_have_count(0)
    press(page, "X-ray")
    expect(page.locator(".hidden-orders")).to_contain_text("Sell 900")

    page.get_by_role("region", name="What happened").get_by_role("link", name="Compare").click()
    expect(page.get_by_text("What decides it: Broker priority.")).to_be_visible()
    expect(page.get_by_role("row", name="Ada")).to_contain_text("500 +300")


def test_flipping_one_switch_recomputes_a_comparison(people):
    page = people.visitor("/compare/")
    expect(page.locator(".fill.marked")).to_have_count(4)
    expect(page.get_by_text("The orders are held fixed.")).to_be_visible()

    second = page.locator(".side").nth(1)
    second.get_by_text("Switches").click()
    assert serious_accessibility_faults(page) == []
    second.get_by_label("Broker priority", exact=True).check()
    expect(page.get_by_role("heading", name="No difference")).to_be_visible()

    press(page, "Add a rule set")
    page.get_by_label("Rule set 3", exact=True).select_option("pro-rata")
    expect(page.locator(".side").nth(2).locator(".narration")).to_contain_text("displayed 1,000 of the 2,600")


def test_a_stranger_builds_a_book_undoes_and_saves_it(people, tmp_path):
    page = people.visitor("/sandbox/")
    ticket, steps = page.get_by_role("form", name="Next step"), page.locator(".steps li")
    orders = [("A", "buy", 500), ("C", "buy", 500), ("C", "sell", 300)]
    for sent, (member, side, quantity) in enumerate(orders, 1):
        fill_in(ticket, member=member, side=side, quantity=quantity)
        press(ticket, "Send")
        expect(steps).to_have_count(sent)
    expect(page.locator(".narration")).to_contain_text("Order C1 traded 300 at $10.00 ahead of A's older order")
    assert serious_accessibility_faults(page) == []

    fill_in(ticket, price="cheap")
    press(ticket, "Send")
    expect(ticket.get_by_role("alert")).to_contain_text("'cheap' is not a number")
    page.get_by_label("Rule set").select_option("price-time")
    expect(page.locator(".narration")).to_contain_text("Order A1 traded 300")
    press(page, "Undo")
    expect(page.locator(".narration")).to_contain_text("Order C1 traded 300")
    press(page, "Undo")
    expect(steps).to_have_count(2)

    with page.expect_download() as saved:
        press(page, "Save as a file")
    saved.value.save_as(file := tmp_path / "book.yaml")
    assert [step.command.id for step in load_scenarios(file)[0].steps] == ["A1", "C1"]
    press(page, "Start over")
    expect(steps).to_have_count(0)
    page.get_by_label("Open a file").set_input_files(file)
    expect(steps).to_have_count(2)


@pytest.mark.parametrize(("viewport", "scheme"), [(PHONE, "light"), (LAPTOP, "dark")], ids=["phone", "dark"])
def test_the_pages_fit_and_are_accessible(people, viewport, scheme):
    page = people.admin("/lessons/", viewport=viewport, color_scheme=scheme)
    assert fits_across(page)
    assert serious_accessibility_faults(page) == []
    for path in ("/lessons/dark-orders/", "/lessons/opening-auction/present/", "/sandbox/?lesson=atx", "/compare/"):
        page.goto(path)
        expect(page.locator(".ladder .order").first).to_be_visible()
        assert fits_across(page), path
        assert serious_accessibility_faults(page) == [], path
