from playwright.sync_api import expect

from tests.browser.people import PHONE, Screen, fill_in, serious_accessibility_faults
from tests.files.test_rosters import EXPORTS


def press(page, name):
    page.get_by_role("button", name=name, exact=True).or_(page.get_by_role("link", name=name, exact=True)).click()


def test_a_class_list_from_its_preview_to_a_guest_who_is_merged_with_it(people, market):
    roster = people.admin(f"/m/{market.code}/roster/")
    roster.set_input_files("#file", EXPORTS / "canvas-manual-posting.csv")
    press(roster, "Preview")
    expect(roster.locator(".skipped li")).to_contain_text(["Manual Posting", "Points Possible", "Student, Test"])
    press(roster, "Import them")
    code = roster.get_by_role("row", name="Varga").locator("code").inner_text()
    console = people.admin(f"/m/{market.code}/console/")
    expect(console.get_by_text("Joined: 0 of 2")).to_be_visible()

    ilse = people.visitor(f"/join/{market.code}/", viewport=PHONE)
    faults = serious_accessibility_faults(ilse)
    ilse.get_by_label("Your personal code").fill("wrong")
    press(ilse, "Join")
    expect(ilse.get_by_role("alert")).to_contain_text("No market or seat has this code")
    ilse.get_by_label("Your personal code").fill(code)
    press(ilse, "Join")
    expect(console.get_by_text("Joined: 1 of 2")).to_be_visible()

    guest = people.visitor(f"/join/{market.code}/")
    guest.get_by_text("I have no personal code").click()
    fill_in(guest, name="Tom")
    press(guest, "Join as a guest")
    Screen(guest).order("buy", 300, "9.99")
    roster.reload()
    press(roster, "Tom")
    roster.get_by_label("The same student's other seat").select_option(label="Oduya, Tomé · 00412002")
    faults += serious_accessibility_faults(roster)
    press(roster, "Merge the seats")
    expect(roster.get_by_role("heading", name="Merge Tom with Oduya, Tomé?")).to_be_visible()
    faults += serious_accessibility_faults(roster)
    press(roster, "Merge the seats")

    expect(roster.locator(".seats tbody tr")).to_contain_text(["00412002", "00412001"])
    expect(roster.get_by_role("heading", name="Students: 2")).to_be_visible()
    expect(guest.get_by_role("banner")).to_contain_text("Oduya, Tomé")
    expect(Screen(guest).blotter).to_contain_text("Buy 300 XYZ")
    assert faults == []


def test_joining_again_offers_the_seat_that_the_browser_has(people, market):
    ada = people.student(market.code)
    ada.order("buy", 300, "9.99")

    ada.page.goto("/")
    fill_in(ada.page, name="Ada King", code=market.code)
    press(ada.page, "Join")
    expect(ada.page.get_by_role("button", name="Take another seat as Ada King")).to_be_visible()
    assert serious_accessibility_faults(ada.page) == []
    press(ada.page, "Go back in as Ada")

    expect(Screen(ada.page).blotter).to_contain_text("Buy 300 XYZ")


def test_an_instructor_renames_removes_after_a_question_and_erases(people, market):
    ada = market.join("xXx")
    page = people.admin(f"/m/{market.code}/roster/")
    press(page, "xXx")
    fill_in(page, name="<b>Ada</b>", member="FIR")
    press(page, "Save the seat")
    expect(page.get_by_role("row", name="<b>Ada</b>")).to_contain_text("FIR")

    press(page, "<b>Ada</b>")
    press(page, "Remove for good")
    expect(page.get_by_role("heading", name="Remove <b>Ada</b>?")).to_be_visible()
    assert ada.http.get("/api/orders").status_code == 200
    press(page, "Remove for good")
    page.get_by_text("Removed students: 1").click()
    assert ada.http.get("/api/orders").status_code == 401
    press(page, "Erase personal data")
    expect(page.get_by_text("This cannot be undone")).to_be_visible()
    press(page, "Erase personal data")

    expect(page.get_by_text("personal data was erased")).to_be_visible()
    expect(page.locator("main")).not_to_contain_text("Ada")


def test_idle_guests_are_removed_together_in_french(people, market):
    market.join("Ada").buy(100, "9.00")
    for _ in range(3):
        market.join("Junk")
    page = people.admin(f"/m/{market.code}/roster/guests/", locale="fr-CA")

    press(page, "Cocher ceux qui n’ont envoyé aucun ordre")
    expect(page.get_by_role("checkbox", checked=True)).to_have_count(3)
    page.get_by_text("Retirer les invités cochés").click()
    assert serious_accessibility_faults(page) == []
    page.locator("details button").click()

    expect(page.locator(".seats tbody th")).to_have_text(["Ada"])
