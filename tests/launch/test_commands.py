import json

import pytest

from tests.stack import run

SCENARIO = """\
symbols: [{symbol: ON, previous_close: 10.00}]
steps:
  - {id: a, member: A, side: buy, quantity: 1000, price: 9.90}
  - {id: c, member: C, side: buy, quantity: 1000, price: 9.90}
  - {id: s, member: C, side: sell, quantity: 1000, price: 9.90}
"""


@pytest.fixture
def scenario(tmp_path):
    (tmp_path / "case.yaml").write_text(SCENARIO)
    return tmp_path / "case.yaml"


def test_play_prints_each_trade_with_its_reason(scenario):
    printed = " ".join(run("play", scenario.name, cwd=scenario.parent).stdout.split())

    assert "c buys 1,000 ON from s at $9.90 [broker_priority]" in printed
    assert "ahead of A's older order" in printed


def test_play_takes_other_rules_and_prints_one_line_of_json_a_file(scenario):
    lines = run("play", scenario, scenario, "--rules", "price-time", "--json").stdout.splitlines()

    assert [[(trade["buy"], trade["rule"]) for trade in json.loads(line)["trades"]] for line in lines] == [
        [("a", "time")]
    ] * 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            "quantity: 1000, price: 9.90}\n  - {id: s",
            "quantity: many, price: 9.90}\n  - {id: s",
            "line 4: quantity: 'many'",
        ),
        ("side: sell", "sied: sell", "line 5: sied: is not a known key; did you mean 'side'?"),
        ("steps:", "steps: [", "is not valid YAML"),
    ],
)
def test_a_malformed_file_is_refused_whole(scenario, old, new, message):
    bad = scenario.with_name("bad.yaml")
    bad.write_text(SCENARIO.replace(old, new))

    done = run("play", scenario, bad, "--json")

    assert (done.returncode, done.stdout) == (2, "")
    assert "bad.yaml" in done.stderr
    assert message in done.stderr


def test_replay_keeps_its_progress_bar_off_standard_output(tmp_path):
    (tmp_path / "flow.csv").write_text("1,1,10,100,5000,1\n2,4,10,100,5000,1\n")

    done = run("replay", tmp_path / "flow.csv", "--json")

    assert json.loads(done.stdout) == {"executions": 1, "reproduced": 1}
    assert "Replaying" in done.stderr
