"""The pages that no test of a feature puts before axe."""

import re

from playwright.sync_api import expect

from tests.browser.people import serious_accessibility_faults

RECORDING = b"34200.1,1,1,100,100000,1\n34200.2,4,1,100,100000,1\n"


def test_axe_finds_nothing_serious_on_the_remaining_pages(people, stack, market):
    market.join().buy(100, "9.00")
    uploaded = market.instructor.http.post("/api/recordings", params={"name": "flow.csv"}, content=RECORDING)
    symbol = re.search(r"/admin/exchange/symbol/\d+/change/", stack.admin.get("/admin/exchange/symbol/").text)[0]
    admin = ["", "exchange/symbol/", "exchange/symbol/files/", "exchange/market/add/", "clearing/issuercode/"]
    ours = [f"/m/{market.code}/recordings/{uploaded.json()['recording']}/", "/nothing/"]
    page, faults = people.admin(locale="fr-CA"), {}

    def examine(page, name):
        expect(page.locator("h1, #site-name").first).to_be_visible()
        if found := serious_accessibility_faults(page):
            faults[name] = found

    for path in [*ours, symbol, *(f"/admin/{end}" for end in admin)]:
        assert page.goto(path).status == (404 if path == "/nothing/" else 200), path
        examine(page, path)
    page.goto(f"/m/{market.code}/roster/")
    page.set_input_files("#file", {"name": "a.csv", "mimeType": "text/csv", "buffer": b"Name\nAda\nAda\n"})
    page.get_by_role("button", name="Aperçu").click()
    expect(page.get_by_role("alert")).to_be_visible()
    examine(page, "a roster's preview")
    # axe's own copies of the date pickers have inline styles, which the content security policy would report.
    examine(people.admin("/admin/auth/user/1/change/", bypass_csp=True), "a user")
    examine(people.visitor("/admin/login/"), "the admin's login")
    examine(people.visitor(f"/m/{market.code}/console/", cookies=stack.new_instructor().cookies), "not allowed")
    assert faults == {}
