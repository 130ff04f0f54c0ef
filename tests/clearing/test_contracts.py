import pytest

from exchange_sim.clearing import events as e
from exchange_sim.engine.prices import dollars
from exchange_sim.files.errors import FieldError
from exchange_sim.files.lessons import shipped_lessons
from tests.clearing.house import Office, only

NEW, OLD = "cdcc-2007", "cdcc-before-2007"


def split(new, old=1):
    return {"action": "split", "new": new, "old": old}


def dividend(amount, **terms):
    return {"action": "dividend", "amount": amount, **terms}


def with_contract(rules=NEW, **contract):
    option = {"id": "o", "strike": "40", "contracts": 1, **contract}
    return Office(symbols=[{"symbol": "XYZ", "previous_close": "48"}], options=[option], adjustment_rules=rules)


@pytest.mark.parametrize(
    ("rules", "contract", "steps", "expected"),
    [
        (NEW, {"strike": "12.25"}, [split(4)], [4, "3.0625", 100, 100, "0.00"]),
        (OLD, {"strike": "12.25"}, [split(4)], [4, "3.125", 100, 100, "0.00"]),
        (NEW, {}, [split(4, 2)], [2, "20.00", 100, 100, "0.00"]),
        (OLD, {}, [split(3)], [3, "13.375", 100, 100, "0.00"]),
        (NEW, {}, [split(4, 3)], [1, "40.00", 100, 133, "12.00"]),
        (NEW, {}, [split(1, 3)], [1, "40.00", 100, 33, "48.00"]),
        (OLD, {}, [split(1, 4)], [1, "160.00", 25, 25, "0.00"]),
        (OLD, {}, [split(1, 3)], [1, "119.75", 33, 33, "0.00"]),
        (OLD, {}, [split(1, 200)], [1, "40.00", 100, 0, "4800.00"]),
        (NEW, {}, [split(3, 2), split(2)], [2, "20.00", 100, 150, "0.00"]),
        (NEW, {}, [split(3, 2), dividend("1")], [1, "40.00", 100, 150, "150.00"]),
        (OLD, {}, [split(3, 2), dividend("4")], [1, "22.625", 150, 150, "0.00"]),
        (NEW, {}, [dividend("1", method="deliverable"), split(4)], [4, "10.00", 100, 100, "25.00"]),
        (NEW, {"strike": "2"}, [dividend("2")], [1, "2.00", 100, 100, "200.00"]),
        (NEW, {}, [dividend("20", regular=True)], [1, "40.00", 100, 100, "0.00"]),
        (OLD, {}, [dividend("5", regular=True)], [1, "35.00", 100, 100, "0.00"]),
        (OLD, {}, [dividend("4.80")], [1, "40.00", 100, 100, "0.00"]),
        (OLD, {}, [dividend("4.90")], [1, "35.125", 100, 100, "0.00"]),
        (NEW, {}, [dividend("0.10", adjust=True)], [1, "39.90", 100, 100, "0.00"]),
        (NEW, {}, [split(2) | {"adjust": False}], [1, "40.00", 100, 100, "0.00"]),
        (NEW, {}, [{"action": "stock_dividend", "percent": 100}], [2, "20.00", 100, 100, "0.00"]),
        (NEW, {}, [{"action": "stock_dividend", "percent": 5}], [1, "40.00", 100, 105, "0.00"]),
        (NEW, {}, [{"action": "rights", "amount": "0.10"}], [1, "39.90", 100, 100, "0.00"]),
        (NEW, {}, [{"action": "poison_pill"}, {"action": "new_issue"}], [1, "40.00", 100, 100, "0.00"]),
        (NEW, {}, [split(3), {"action": "cash_merger", "amount": "20"}], [1, "40.00", 100, 0, "6000.00"]),
        (NEW, {"kind": "future"}, [split(2), dividend("1")], [2, None, 100, 100, "100.00"]),
        (OLD, {"kind": "future"}, [split(3, 2)], [1, None, 150, 150, "0.00"]),
    ],
)
def test_a_contract_is_adjusted_by_a902(rules, contract, steps, expected):
    office = with_contract(rules, **contract)
    for step in steps:
        office.do(**step)

    (option,) = office.result["options"]
    assert [option[key] for key in ("contracts", "strike", "multiplier", "shares", "cash")] == expected
    assert "A-902" in office.told[-1]


def test_rounding_to_an_eighth_moves_money_one_way_for_a_call_and_the_other_for_a_put():
    rulings = [
        only(e.ContractAdjusted, with_contract(OLD, kind=kind).do(**split(3, 2)))[0].ruling for kind in ("call", "put")
    ]

    assert [ruling.rounding for ruling in rulings] == [dollars("6.25"), -dollars("6.25")]


@pytest.mark.parametrize(
    ("lesson", "answers"), [("rounding", ["506250", "40", "2000"]), ("special-dividends", ["5500", "35.50", "35.50"])]
)
def test_the_lessons_explanations_match_the_answers_that_are_played(lesson, answers):
    played = shipped_lessons()[lesson]

    assert [played.scenario.steps[step].question.choices[right] for step, right in played.answers.items()] == answers


def test_spun_off_shares_join_the_deliverable_and_follow_their_own_splits():
    office = with_contract()
    office.do("spin_off", into="KID", new=1, old=3, price="6")
    office.do(**split(2), symbol="KID")
    (option,) = office.result["options"]
    assert (option["shares"], option["cash"], option["others"]) == (100, "2.00", [{"symbol": "KID", "quantity": 66}])

    office.do("exercise", series="o", trader="HOLDER", contracts=1)
    assert (office.traded("HOLDER"), office.traded("HOLDER", "KID")[0]) == ((100, -3_998), 66)


def test_an_exercise_is_assigned_in_proportion_and_settles_like_a_trade():
    office = with_contract(contracts=6, kind="put", long="A", short="B")
    office.do("grant", series="o", long="A", short="C", contracts=3, premium="0.50")

    events = office.do("exercise", series="o", trader="A", contracts=4)
    assert only(e.Assigned, events) == [e.Assigned("o", "B", 3), e.Assigned("o", "C", 1)]
    assert office.settled("C") == (0, 0)
    office.next_day()
    assert (office.settled("A"), office.settled("C")) == ((-400, 15_850), (100, -3_850))


@pytest.mark.parametrize(("kind", "held"), [("call", (100, -4_000)), ("put", (0, 0)), ("future", (100, -4_000))])
def test_at_expiry_futures_and_options_in_the_money_are_delivered(kind, held):
    office = with_contract(kind=kind, expires="2015-09-21")
    office.next_day()

    assert office.settled("HOLDER") == held
    assert office.refused("grant", series="o", long="A", contracts=1) == "expired"


def test_the_committee_sets_its_own_terms():
    office = with_contract(contracts=2)
    office.do("adjust", series="o", contracts=3, strike="26.67")

    (option,) = office.result["options"]
    assert (option["strike"], option["positions"]) == ("26.67", {"HOLDER": 3, "WRITER": -3})


@pytest.mark.parametrize(
    ("action", "fields", "case"),
    [
        ("series", {"series": "o", "strike": "1"}, "series_taken"),
        ("series", {"series": "n"}, "option_strike"),
        ("series", {"series": "n", "kind": "future", "strike": "1"}, "future_strike"),
        ("grant", {"series": "n", "contracts": 1}, "unknown_series"),
        ("grant", {"series": "o", "contracts": 1}, "two_sides"),
        ("exercise", {"series": "o", "contracts": 2, "trader": "HOLDER"}, "range"),
        ("exercise", {"series": "o", "contracts": 1, "trader": "WRITER"}, "not_long"),
        ("adjust", {"series": "o"}, "same_terms"),
        ("adjust", {"series": "o", "cash": "-1"}, "cash"),
        ("adjust", {"series": "o", "others": [{"symbol": "XYZ", "quantity": 1}]}, "others"),
    ],
)
def test_a_bad_command_about_contracts_changes_nothing(action, fields, case):
    assert with_contract().refused(action, **fields) == case


@pytest.mark.parametrize("fault", [{"strike": "0"}, {"contracts": 0}, {"symbol": "NOPE"}, {"kind": "swap"}])
def test_a_bad_option_is_a_fault_of_the_file(fault):
    with pytest.raises(FieldError) as error:
        with_contract(**fault)

    assert error.value.path == ("options", 0, *fault)


def test_an_option_lives_through_its_last_day():
    office = with_contract(contracts=2, expires="2015-09-22")

    assert not only(e.SeriesExpired, office.next_day())
    office.do("exercise", series="o", trader="HOLDER", contracts=1)
    assert only(e.SeriesExpired, office.next_day()) == [e.SeriesExpired("o", True)]
    assert office.traded("HOLDER") == (200, -8_000)


def test_an_option_at_the_money_expires_worthless():
    office = with_contract(strike="48", expires="2015-09-21")

    assert only(e.SeriesExpired, office.next_day()) == [e.SeriesExpired("o", False)]


def test_a_series_may_expire_today_but_not_yesterday():
    office = with_contract()

    assert office.refused("series", series="n", strike="1", expires="2015-09-20") == "past_date"
    assert only(e.SeriesListed, office.do("series", series="n", strike="1", expires="2015-09-21"))


@pytest.mark.parametrize(
    ("step", "ground"),
    [
        (dividend("0.15"), "under_15_cents"),
        (dividend("0.1501"), "lower_strike"),
        ({"action": "stock_dividend", "percent": 10, "regular": True}, "ordinary_stock_dividend"),
        ({"action": "stock_dividend", "percent": 11, "regular": True}, "new_deliverable"),
    ],
)
def test_a_dividend_is_adjusted_for_only_above_its_threshold(step, ground):
    assert only(e.ContractAdjusted, with_contract().do(**step))[0].ruling.ground == ground


def test_the_10_percent_rule_measures_against_a_close_that_follows_a_split():
    office = with_contract(OLD)
    office.do(**dividend("3", ex_date="2015-09-22"))
    office.do(**split(2))

    assert only(e.ContractAdjusted, office.next_day())[0].ruling.ground == "lower_strike"


def test_an_ex_date_that_is_skipped_takes_effect_on_the_next_trading_day():
    office = with_contract()
    office.do(**split(2), ex_date="2015-09-26")

    assert only(e.ActionTookEffect, office.next_day(date="2015-09-28"))
