import re

import pytest

DEFAULTS = {
    "previous_close": "10.00",
    "auction": "on",
    "participation": "none",
    "atx_block_size": 5_000,
    "settlement_days": 1,
}


def ids(stack, market):
    """The admin's numbers for a market and for its symbol."""
    # Messages about markets that other tests added come first on the page.
    number = re.findall(
        r"/market/(\d+)/change",
        stack.admin.get("/admin/exchange/market/", params={"q": f'"Market {market.code}"'}).text,
    )[-1]
    symbols = stack.admin.get("/admin/exchange/symbol/", params={"market__id__exact": number}).text
    return number, re.search(r"/symbol/(\d+)/change", symbols)[1]


def symbols(market):
    return {view["symbol"]: view for view in market.instructor.get("/market")["frame"]["symbols"]}


def test_an_edit_reaches_the_running_market(stack, market):
    path = f"/admin/exchange/symbol/{ids(stack, market)[1]}/change/"

    assert stack.admin.submit(path, **DEFAULTS, mgf=999, maker="fir").status_code == 302

    assert (symbols(market)["XYZ"]["mgf"], symbols(market)["XYZ"]["roles"][1]["member"]) == (999, "FIR")
    assert 'value="999"' in stack.admin.get(path).text


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"board_lot": 500}, "change the board lot from 100 to 500 under open orders"),
        ({"previous_close": "0.50"}, "change the board lot from 100 to 500 under open orders"),
        ({"tick": "0.05"}, "An open order would be off the new tick"),
        ({"mgf": 100}, "at least two board lots less one share: 199"),
        ({"dealer": "NOBODY"}, "no member"),
    ],
)
def test_a_change_that_cannot_apply_is_refused_with_the_reason(stack, market, change, reason):
    market.join().buy(100, "9.99")
    before = symbols(market)

    response = stack.admin.submit(f"/admin/exchange/symbol/{ids(stack, market)[1]}/change/", **DEFAULTS | change)

    assert response.status_code == 200
    assert reason in response.text
    assert symbols(market) == before


def test_adding_a_symbol_twice_does_not_overwrite_it(stack, market):
    fields = DEFAULTS | {"market": ids(stack, market)[0], "symbol": "xyz", "previous_close": "20.00"}

    assert "already exists" in stack.admin.submit("/admin/exchange/symbol/add/", **fields).text
    assert symbols(market)["XYZ"]["previous_close"] == "10.00"


def test_the_admin_follows_what_trading_changes(stack, market):
    market.join().sell(100, "10.25")
    market.join().buy(100)
    market.instructor.do("next_day")

    assert 'value="10.2500"' in stack.admin.get(f"/admin/exchange/symbol/{ids(stack, market)[1]}/change/").text


def test_a_market_can_be_deleted_with_all_that_is_in_it(stack, market):
    ada = market.join()
    ada.buy(100, "9.99")

    assert stack.admin.submit(f"/admin/exchange/market/{ids(stack, market)[0]}/delete/", post="yes").status_code == 302
    assert ada.http.get("/api/orders").status_code == 401


def test_an_edited_previous_close_is_the_price_now_and_in_a_new_round(stack, market):
    market.join().sell(100, "10.25")
    market.join().buy(100)
    path = f"/admin/exchange/symbol/{ids(stack, market)[1]}/change/"

    assert stack.admin.submit(path, **DEFAULTS | {"previous_close": "40.00"}).status_code == 302

    assert symbols(market)["XYZ"]["last"] == "40.00"
    assert market.instructor.http.post("/api/market/reset").is_success
    assert symbols(market)["XYZ"]["previous_close"] == "40.00"
