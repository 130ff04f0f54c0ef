import datetime as dt

from playwright.sync_api import expect

from tests.browser.people import PHONE, fill_in, serious_accessibility_faults


def card(page, name):
    return page.get_by_role("region", name=name, exact=True)


def section(page, name):
    page.get_by_role("navigation", name="Clearing").get_by_role("button", name=name).click()


def test_a_market_goes_through_a_close_a_split_and_settlement(people, market):
    ada, teacher = people.student(market.code), market.instructor
    bo = market.join("Bo")
    bo.sell(500, "10.00")
    bo.buy(200, "9.90")
    ada.order("buy", 500, "10.00")
    ada.order("sell", 200, "9.90")
    ada.order("buy", 100, "9.80", duration="gtc")
    ex_date = dt.date.fromisoformat(teacher.get("/clearing")["date"]) + dt.timedelta(days=7)

    desk = people.admin(f"/m/{market.code}/teach/clearing/#actions")
    fill_in(card(desk, "Announce an action"), new=3, old=2, ex_date=ex_date)
    desk.get_by_role("button", name="Announce", exact=True).click()
    expect(ada.page.get_by_text("XYZ splits 3-for-2. The ex-date is")).to_be_visible()
    assert serious_accessibility_faults(desk) == []

    teacher.do("close")
    section(desk, "Settlement")
    expect(card(desk, "Gross against net")).to_contain_text("In clearing")
    expect(card(desk, "Gross against net")).to_contain_text("700 shares for $6,980.00")
    expect(card(desk, "Gross against net")).to_contain_text("300 shares for $3,020.00")
    assert serious_accessibility_faults(desk) == []
    own = ada.page.context.new_page()
    own.goto(ada.page.get_by_role("link", name="Clearing", exact=True).get_attribute("href"))
    shares = card(own, "Your balances").get_by_role("row", name="XYZ").get_by_role("cell")
    expect(shares).to_have_text(["+300", "0"])

    teacher.do("next_day", date=ex_date.isoformat())
    expect(ada.page.get_by_text("a corporate action changed what a share is worth").first).to_be_visible()
    expect(ada.position).to_contain_text("+450")
    expect(shares).to_have_text(["+450", "+450"])
    section(own, "Confirmations")
    own.get_by_role("button", name="No. 1").click()
    expect(own.get_by_role("dialog")).to_contain_text("$5,000.00")
    expect(own.get_by_role("dialog")).to_contain_text("Settled")
    assert serious_accessibility_faults(own) == []


def test_options_are_handed_out_adjusted_and_exercised(people, market):
    ada = people.student(market.code, viewport=PHONE).page
    desk = people.admin(f"/m/{market.code}/teach/clearing/#contracts")
    fill_in(card(desk, "List a series"), strike="8")
    desk.get_by_role("button", name="List it").click()
    fill_in(card(desk, "Hand out contracts"), contracts=2)
    desk.get_by_role("button", name="Hand out").click()
    expect(card(desk, "What happened, and why")).to_contain_text("Long: Ada")
    assert serious_accessibility_faults(desk) == []
    market.instructor.do("split", new=3, old=2)

    ada.get_by_role("button", name="Menu").click()
    ada.get_by_role("link", name="Clearing", exact=True).click()
    section(ada, "Options and futures")
    expect(card(ada, "Series")).to_contain_text("150 XYZ")
    expect(card(ada, "What happened, and why")).to_contain_text("A-902(4)(ii)")
    fill_in(card(ada, "Exercise"), contracts=3)
    ada.get_by_role("button", name="Exercise").click()
    expect(ada.get_by_role("alert")).to_have_text("This must be from 1 to 2.")
    fill_in(card(ada, "Exercise"), contracts=1)
    ada.get_by_role("button", name="Exercise").click()
    expect(card(ada, "What happened, and why")).to_contain_text("Exercised by Ada")
    section(ada, "Unsettled trades")
    expect(ada.get_by_role("row", name="Exercise")).to_contain_text("Off exchange")
    assert ada.evaluate("document.documentElement.scrollWidth") == PHONE["width"]


def test_the_calculator_compares_the_methods_for_a_visitor(people):
    page = people.visitor()
    page.get_by_role("link", name="Calculator").click()
    expect(card(page, "Before 2007")).to_contain_text("Rounding moved $625.00 from the writer to the holder.")
    expect(card(page, "The 2007 method")).to_contain_text("150 XYZ")
    assert serious_accessibility_faults(page) == []

    fill_in(page, action="dividend", amount="50")
    expect(page.get_by_role("alert")).to_contain_text("worth nothing")
    fill_in(page, amount="4")
    expect(card(page, "The 2007 method")).to_contain_text("$36.00")
    page.reload()
    expect(card(page, "Before 2007")).to_contain_text("$40,000.00 less to the holder")
