import json

import pytest

from exchange_sim.files.errors import FileError
from exchange_sim.files.scenarios import parse_scenarios
from tests.files.saving import order_flow, workbook
from tests.launch.command_line import output_of
from webui.cli.errors import CommandLineError

CLEAN = "date: 2015-09-21\nsteps:\n  - id: a\n    side: buy\n    quantity: 1000\n    price: 9.90\n"
ROWS = [
    ["member", "side", "quantity", "price"],
    ["A", "buy", 100, 9.9],
    ["C", "buy", 100, 9.9],
    ["c", "sell", 100, 9.9],
]


@pytest.fixture
def command(tmp_path):
    def run(name, file, data, *options):
        (tmp_path / file).write_bytes(data)
        printed = output_of(name, tmp_path / file, *options)
        return json.loads(printed) if "--json" in options else printed

    return run


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(" ", "\xa0"),
        CLEAN.replace("2015-09-21", "21 septembre 2015").replace("1000", "1 000").replace("9.90", "9,90 $"),
        CLEAN.replace("side: buy", "Side : BUY").replace("9.90", "9.899999999"),
    ],
)
def test_a_scenario_reads_the_same_however_it_was_typed(text):
    assert parse_scenarios(text, "file") == parse_scenarios(CLEAN, "file")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("    side", "\tside"), "line 4: is indented with a tab"),
        (CLEAN.replace("price", "prise"), "line 6: prise: is not a known key; did you mean 'price'"),
        (CLEAN.replace("2015-09-21", "9999-12-31"), "line 1: date: must be from 1000-01-01 to"),
        ("steps: [{id: a, side: buy, quantity: 1,000}]", "inside braces a comma ends a value"),
    ],
)
def test_a_fault_is_named_by_line_field_and_cause(text, message):
    with pytest.raises(FileError, match=message):
        parse_scenarios(text, "file")


def test_a_name_in_another_letter_case_is_the_same_name():
    text = CLEAN + "    member: Alder\n  - {id: b, side: buy, quantity: 1, member: ALDER, symbol: xyz, venue: tsx}"
    second = parse_scenarios(text, "file")[0].steps[1].command

    assert (second.member, second.symbol, second.venue) == ("Alder", "XYZ", "TSX")


def test_a_scenario_can_set_cash_and_position_limits(command):
    text = """steps:
      - {action: round, cash: 5000}
      - {action: enrol, account: ada}
      - {action: limits, cash: true, net: 400}
      - {id: large, trader: ada, side: buy, quantity: 500, price: 9.90}
      - {id: dear, trader: ada, side: buy, quantity: 300, price: 20}
      - {id: fits, trader: ada, side: buy, quantity: 400, price: 9.90}"""

    result = command("play", "limits.yaml", text.encode(), "--json")

    assert [(one["id"], one["reason"]) for one in result["rejects"]] == [
        ("large", "over_limit"),
        ("dear", "over_limit"),
    ]
    assert [one["id"] for one in result["open"]] == ["fits"]


def test_play_and_compare_take_order_lists(command):
    text = "\n".join("\t".join(map(str, row)) for row in ROWS)

    played = command("play", "orders.txt", text.encode("utf-16"), "--json")
    compared = command("compare", "orders.xlsx", workbook(*ROWS), "--rules=tsx", "--rules=price-time", "--json")

    assert [(one["buy"], one["rule"]) for one in played["trades"]] == [("2", "broker_priority")]
    assert [one["trades"][0]["buy"] for one in compared["results"]] == ["2", "1"]


def test_compare_takes_a_lobster_file_and_play_says_that_it_does_not(command):
    rules = ("--rules=price-time", "--rules=pro-rata")

    assert [one["shares"] for one in command("compare", "a.csv", order_flow(3), *rules, "--json")["results"]] == [
        300,
        300,
    ]
    assert "Shares traded" in command("compare", "a.csv", order_flow(3), *rules)
    with pytest.raises(CommandLineError, match="is a LOBSTER message file") as refusal:
        command("play", "a.csv", order_flow(3))
    assert refusal.value.returncode == 2
