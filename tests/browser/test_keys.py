from playwright.sync_api import expect

from tests.browser.people import PHONE, serious_accessibility_faults
from tests.stack import Trader


def test_a_student_makes_a_key_uses_it_and_revokes_it(people, stack, market):
    page = people.student(market.code, "Ada").page
    page.get_by_role("button", name="Your seat").click()
    dialog = page.get_by_role("dialog")

    dialog.get_by_role("button", name="Make a key").click()

    program = Trader(stack, market.code, dialog.get_by_test_id("key").inner_text())
    assert program.get("/market")["seat"]["name"] == "Ada"
    expect(dialog.get_by_role("link", name="API reference")).to_have_attribute("href", "/api/docs")
    dialog.get_by_role("button", name=f"Revoke the key {program.token[:6]}").click()
    expect(dialog.get_by_role("row")).to_have_count(0)
    expect(dialog).to_be_visible()
    assert program.http.get("/api/orders").status_code == 401


def test_the_reference_sends_a_first_order_and_loads_nothing_from_elsewhere(people, stack, market):
    page = people.visitor("/api/docs#join", viewport=PHONE)
    joining, ordering = page.locator("#join"), page.locator("#place_order")

    joining.get_by_label("Body").fill(f'{{"code": "{market.code}", "name": "<b>Ada</b>"}}')
    joining.get_by_role("button", name="Send").click()
    expect(joining.locator("pre")).to_contain_text('"name": "<b>Ada</b>"')
    ordering.locator("summary").click()
    ordering.get_by_role("button", name="Send").click()

    expect(ordering.locator("pre")).to_contain_text('"status": "open"')
    assert market.instructor.book()["bids"][0]["price"] == "9.00"
    ordering.get_by_role("link", name="Order", exact=True).click()
    expect(page.locator("#schema-Order").get_by_text("average_price")).to_be_visible()
    loaded = page.evaluate("performance.getEntriesByType('resource').map(entry => entry.name)")
    assert [address for address in loaded if not address.startswith(stack.url)] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert serious_accessibility_faults(page) == []
