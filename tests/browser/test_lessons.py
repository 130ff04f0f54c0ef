from playwright.sync_api import expect

from tests.browser.people import PHONE, serious_accessibility_faults


def press(scope, name):
    scope.get_by_role("button", name=name, exact=True).click()


def test_a_reload_or_a_lost_connection_loses_no_answer_and_skips_no_step(people):
    page = people.visitor("/lessons/price-time/")
    press(page, "Order C1")
    expect(page.locator(".narration .badge")).to_have_text(["Best price", "Time"])
    expect(page.locator(".ladder .fill").first).to_contain_text("Best price")

    page.reload()
    expect(page.locator(".why")).to_contain_text("Right.")
    expect(page.get_by_text("Fill 2 of 2")).to_be_visible()

    page.context.set_offline(True)
    press(page, "Next →")
    expect(page.get_by_role("alert")).to_contain_text("when the connection is back")
    press(page, "Next →")
    press(page, "Next →")
    expect(page.locator(".progress")).to_contain_text("1 of 3")
    page.context.set_offline(False)
    expect(page.locator(".note")).to_contain_text("It now asks for 700.")

    page.get_by_role("link", name="All lessons").click()
    card = page.locator("[data-lesson=price-time]")
    expect(card).to_contain_text("Started")
    card.get_by_role("link").first.click()
    expect(page.locator(".progress")).to_contain_text("2 of 3")
    press(page, "Next →")
    press(page, "Next →")
    press(page, "Order A1")
    press(page, "Next →")
    page.reload()
    expect(page.get_by_text("You predicted 1 of 2.")).to_be_visible()

    page.get_by_role("link", name="All lessons").click()
    expect(card).to_contain_text("✓ Done, with 1 of 2 right")
    expect(page.get_by_role("heading", name="Who trades first")).to_contain_text("1 of 5 done")


def test_a_term_opens_its_definition_and_a_section_is_in_small_print(people):
    page = people.visitor("/lessons/market-maker/", viewport=PHONE)
    definition = page.locator(".definition")

    term = page.locator(".note").get_by_role("button", name="MGF")
    term.press("Enter")
    expect(definition).to_contain_text("The minimum guaranteed fill")
    expect(definition).to_be_in_viewport(ratio=1)
    assert serious_accessibility_faults(page) == []
    term.press("Escape")
    expect(definition).to_have_count(0)
    term.click()
    expect(definition).to_have_count(1)

    press(page, "$10.01")
    expect(definition).to_have_count(0)
    expect(page.locator(".narration small.sources").first).to_have_text("TSX 4-802(3)(b)")
    expect(page.locator(".narration")).not_to_contain_text("(TSX")


def test_a_lesson_shows_its_contract_or_its_position_and_holds_back_the_answer(people):
    page = people.visitor("/lessons/special-dividends/#3")
    strike = page.get_by_role("row", name="Strike").get_by_role("cell")

    expect(strike).to_have_text(["$40.00", "?"])
    expect(page.locator(".ladder")).to_have_count(0)
    press(page, "$35.50")
    expect(strike).to_have_text(["$40.00", "$35.50"])
    assert serious_accessibility_faults(page) == []

    page.goto(page.url.replace("special-dividends/#3", "position-and-profit/#4"))
    figures = page.get_by_role("region", name="Position").locator("dd")
    expect(figures.last).to_have_text("+$50.00")
    press(page, "$150.00")
    expect(figures.last).to_have_text("−$50.00")
