"""The pages that no test of a feature puts before axe."""

import re

from playwright.sync_api import expect

from tests.browser.people import serious_accessibility_faults

RECORDING = b"34200.1,1,1,100,100000,1\n34200.2,4,1,100,100000,1\n"
ADMIN = ("", "exchange/symbol/", "exchange/symbol/files/", "exchange/market/add/", "clearing/issuercode/")


def test_axe_finds_nothing_serious_on_the_remaining_pages(people, stack, market):
    uploaded = market.instructor.http.post("/api/recordings", content=RECORDING).json()["recording"]
    symbol = re.search(r"/admin/exchange/symbol/\d+/change/", stack.admin.get("/admin/exchange/symbol/").text)[0]
    faults = {}

    def examine(page, path=None, status=200):
        assert path is None or page.goto(path).status == status, path
        if found := serious_accessibility_faults(page):
            faults[page.url] = found

    # axe copies the style sheet that the admin's forms import into an inline style, which the policy would report.
    admin = people.admin(locale="fr-CA", bypass_csp=True)
    for path in (symbol, "/admin/auth/user/1/change/", *(f"/admin/{end}" for end in ADMIN)):
        examine(admin, path)

    page = people.admin(f"/m/{market.code}/roster/", locale="fr-CA")
    page.set_input_files("#file", {"name": "a.csv", "mimeType": "text/csv", "buffer": b"Nom\nAda\nAda\n"})
    page.get_by_role("button", name="Aperçu").click()
    expect(page.get_by_role("alert")).to_contain_text("Lignes en erreur")
    examine(page)
    examine(page, f"/m/{market.code}/recordings/{uploaded}/")
    examine(page, "/nothing/", 404)
    examine(people.visitor("/admin/login/"))
    examine(people.visitor(cookies=stack.new_instructor().cookies), f"/m/{market.code}/console/", 403)
    assert faults == {}
