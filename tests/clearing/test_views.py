"""What a student and an instructor see of the clearing house."""

import pytest

from exchange_sim.clearing import events as e
from exchange_sim.clearing.deliveries import Netting
from exchange_sim.engine.prices import dollars
from exchange_sim.views import clearing as views
from tests.clearing.house import Office, only


@pytest.fixture
def office():
    office = Office()
    office.do("clearing", lending=False)
    office.deposit("B1", 50, XYZ=100)
    office.trade("A1", "B1", 300, "10.00")
    office.trade("C", "A2", 100, "10.00")
    return office


def test_a_student_sees_the_markets_netting_only_after_the_close(office):
    whole, house = Netting(400, 300, dollars(4_000), dollars(3_000)), office.exchange.house

    assert [views.deliveries_in(house, account)[0].netting for account in ("A1", None)] == [None, whole]
    office.do("close")
    assert views.deliveries_in(house, "A1")[0].netting == whole


def test_a_student_sees_their_own_net_and_an_instructor_each_members(office):
    def nets(account):
        return {name: net.shares for name, net in views.deliveries_in(office.exchange.house, account)[0].nets.items()}

    assert [nets("A1"), nets("Z"), nets(None)] == [{"A1": 300}, {}, {"A": 200, "B": -300, "C": 100}]


def test_a_fail_and_its_buy_in_are_shown_to_their_account_and_the_instructor_alone(office):
    house = office.exchange.house
    office.next_day()
    fail = views.Fail("B", "B1", "XYZ", 200, dollars(2_000))

    assert [views.fails_in(house, account) for account in ("B1", "A1", None)] == [[fail], [], [fail]]
    assert views.deliveries_in(house) == []
    office.do("buy_in", member="B")
    kinds = [{type(record.event) for record in views.records_in(house, account)} for account in ("B1", None, "A1")]
    assert kinds[0] == kinds[1] == kinds[2] | {e.Failed, e.BoughtIn}
    assert not kinds[2] & {e.Failed, e.BoughtIn}


def test_a_contract_never_shows_its_other_side(office):
    office.do("series", series="o", strike="9")
    office.do("grant", series="o", long="A1", short="C", contracts=2)
    office.do("exercise", series="o", trader="A1", contracts=1)

    def seen(account):
        events = [record.event for record in views.records_in(office.exchange.house, account)]
        return only(e.Granted | e.Exercised | e.Assigned, events), views.series_in(office.exchange, account)[
            0
        ].positions

    assert seen("A1") == ([e.Exercised("o", "A1", 1), e.Granted("o", "A1", "CLEARING", 2)], {"A1": 1})
    assert seen("C") == ([e.Assigned("o", "C", 1), e.Granted("o", "CLEARING", "C", 2)], {"C": -1})
    assert seen("B1") == ([], {})


def test_shares_that_are_sold_stay_in_the_balances_until_they_settle(office):
    office.trade("B1", "C", 200, "10.00")

    assert views.balances(office.exchange, "B1") == views.Balances(
        "B1", dollars(1_050), dollars(50), [views.ShareBalance("XYZ", 0, 100)]
    )


def test_an_action_is_a_notice_until_its_day_is_over(office):
    office.do("split", new=2, ex_date="2015-09-22")
    numbers = []
    for _ in range(3):
        numbers.append([notice.number for notice in views.action_notices(office.exchange)])
        office.next_day()

    assert numbers == [[1], [None], []]


def test_the_end_of_a_fail_is_shown_to_its_account_alone(office):
    office.next_day()
    office.trade("B1", "C", 200, "10.00")
    office.next_day()

    def seen(account):
        return only(e.FailDelivered, [record.event for record in views.records_in(office.exchange.house, account)])

    assert (seen("B1"), seen("A1")) == ([e.FailDelivered("B", "B1", "XYZ")], [])
