from playwright.sync_api import expect

from tests.browser.people import fill_in, serious_accessibility_faults
from tests.files.saving import order_flow


def file(name, data):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": data}


def test_an_instructor_plays_real_order_flow_and_a_student_trades_against_it(people, market):
    console = people.admin(f"/m/{market.code}/console/")
    console.get_by_role("button", name="Real order flow").click()
    upload = console.get_by_label("Upload a LOBSTER message file")
    upload.set_input_files(file("book.csv", b"5859400,200,5853300,18\n"))
    expect(console.locator("p.error")).to_contain_text("book.csv: is LOBSTER's order book file")

    upload.set_input_files(file("AAPL_message.csv", order_flow(3, every_ms=600_000)))
    console.get_by_role("button", name="Play").click()
    fill_in(console.get_by_role("dialog"), speed="0,5")
    console.get_by_role("dialog").get_by_role("button", name="Play").click()
    player = console.get_by_role("article", name="Playing in AAPL")
    expect(player.get_by_role("progressbar")).to_have_attribute("value", "1")
    player.get_by_role("button", name="Hold").click()
    expect(player).to_contain_text("Held")
    assert serious_accessibility_faults(console) == []

    assert market.join().sell(50, "50.00", symbol="AAPL")["filled"] == 50
    player.get_by_role("button", name="Go on").click()
    player.get_by_label("Times real speed").select_option("1000")
    expect(player).to_contain_text("Finished")
    player.get_by_role("button", name="Stop").click()
    expect(player).to_have_count(0)

    console.get_by_role("link", name="Try other rules").click()
    expect(console.get_by_role("row", name="Shares traded")).to_contain_text("300")
    assert serious_accessibility_faults(console) == []


def test_the_sandbox_opens_an_order_list(people):
    page = people.visitor("/sandbox/")
    chooser = page.get_by_label("Open a file")
    chooser.set_input_files(file("ordres.csv", b"Sens;Qty;Prix\nAchat;1 000;9,9O\n"))
    expect(page.get_by_role("alert").filter(has_text="ordres.csv")).to_contain_text(
        "ordres.csv, row 2: Prix: '9,9O' is not a number"
    )

    chooser.set_input_files(file("ordres.csv", b"Sens;Qty;Prix\nAchat;1 000;9,90 $\n"))
    expect(page.locator('.level[data-price="9.90"]')).to_contain_text("1,000")
