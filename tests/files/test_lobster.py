import pytest

from exchange_sim.files.errors import FileError
from exchange_sim.files.lobster import Score, parse_messages, plan, replay


def score(*rows):
    return replay(plan(parse_messages("\n".join(rows), "flow")))


def test_a_run_of_executions_is_one_incoming_order():
    rows = (
        "1.0,1,10,100,5000,-1",
        "1.1,1,11,100,5100,-1",
        "2,4,10,100,5000,-1",
        "2,5,0,7,5050,-1",
        "2,4,11,40,5100,-1",
    )

    assert [len(move.executions) for move in plan(parse_messages("\n".join(rows), "flow"))] == [0, 0, 2]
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
        ("1,1,10,100", "line 2: needs these columns"),
        ("1,1,10,lots,5000,1", "line 2: size: 'lots'"),
        ("1,9,1,1,1,1", "type"),
    ],
)
def test_a_bad_row_is_named(row, message):
    with pytest.raises(FileError, match=message):
        score("1,1,10,100,5000,1", row)
