import pytest

from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.files import replays
from exchange_sim.files.errors import FileError
from exchange_sim.files.lobster import read_flow
from exchange_sim.files.replays import Score
from exchange_sim.teaching.budgets import Budget


def flow(*rows):
    return read_flow("\n".join(rows).encode(), "flow")


def score(*rows):
    return replays.score(flow(*rows))


def test_a_run_of_executions_is_one_incoming_order():
    rows = (
        "1.0,1,10,100,5000,-1",
        "1.1,1,11,100,5100,-1",
        "2,4,10,100,5000,-1",
        "2,5,0,7,5050,-1",
        "2,4,11,40,5100,-1",
    )

    assert {move: len(run) for move, run in flow(*rows).executions.items()} == {2: 2}
    assert score(*rows) == Score(2, 2)


def test_a_fill_out_of_turn_is_a_miss():
    assert score("1,1,10,100,5000,1", "1,1,11,100,5000,1", "2,4,11,100,5000,1", "3,3,10,100,5000,1") == Score(1, 0)


def test_an_order_that_was_never_seen_entering_takes_the_place_that_its_id_gives_it():
    rows = ("1,1,10,100,4000,1", "1,1,12,100,5000,1", "2,4,11,100,5000,1", "3,4,12,100,5000,1")

    assert score(*rows) == Score(2, 2)


def test_a_partial_cancel_keeps_the_place():
    rows = ("1,1,10,100,5000,1", "1,1,11,100,5000,1", "2,2,10,60,5000,1", "3,4,10,40,5000,1", "4,4,11,100,5000,1")

    assert score("Time,Type,Order ID,Size,Price,Direction", *rows) == Score(2, 2)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("1,1,10,100", "row 2: needs these columns"),
        ("1,1,10,lots,5000,1", "row 2: size: 'lots'"),
        ("1,9,1,1,1,1", "type"),
        ("0.5,3,10,100,5000,1", "row 2: time: is earlier than on the row before"),
        ("2,3,10,100,585.33,1", "row 2: price: '585.33' is not a whole number"),
        ("2,3,1.61E+07,100,5000,1", "row 2: order id: '1.61E.07' has lost digits"),
        ('2,3,10,100,5000,"1', "row 2: side: has a quotation mark"),
    ],
)
def test_a_bad_row_is_named(row, message):
    with pytest.raises(FileError, match=message):
        score("1,1,10,100,5000,1", row)


ROWS = [
    "1.5,1,10,300,5000,1",
    "1.5,1,11,100,5000,1",
    "2.5,4,10,200,5000,1",
    "3.5,3,10,100,5000,1",
    "4.5,3,11,100,5000,1",
]


@pytest.mark.parametrize(
    "rows",
    [
        ["Apple, 21 June 2012", "", "Time,Type,Order ID,Size,Price,Direction", *ROWS],
        ["0,1,2,3,4,5", *ROWS],
        ["side,price,size,id,type,time", *(",".join(reversed(row.split(","))) for row in ROWS)],
        [row.replace(",", ";").replace(".", ",") for row in ROWS],
        [f"{row},null" for row in ROWS],
    ],
)
def test_messages_read_the_same_however_they_were_saved(rows):
    assert flow(*rows).recording.data == flow(*ROWS).recording.data


def test_pro_rata_gives_the_same_shares_to_other_orders():
    by_time, pro_rata = (
        replays.summarise(flow(*ROWS).recording, RULE_SETS[name]) for name in ("price-time", "pro-rata")
    )

    assert (by_time.fills, pro_rata.fills) == ({"10": 200}, {"10": 150, "11": 50})
    assert pro_rata.shares_moved(by_time) == 50


def test_a_summary_stops_when_its_time_is_up():
    recording, rules = flow(*ROWS).recording, RULE_SETS["alpha"]

    assert [replays.summarise(recording, rules, budget=Budget(seconds=s)).moves for s in (60, -1)] == [5, 0]


@pytest.mark.parametrize(("price", "tick"), [(5_853_300, 100), (4_850, 50), (4_851, 1)])
def test_a_recording_brings_a_symbol_that_suits_it(price, tick):
    symbol = flow(f"1,1,10,18,{price},1", f"2,4,10,18,{price},1").recording.symbol("AAPL")

    assert (symbol.previous_close, symbol.tick, symbol.lot) == (price, tick, 1)
