"""The worked cases in tests/cases, each against its `expect`."""

from collections import Counter
from decimal import Decimal
from pathlib import Path

import pytest
import yaml

from exchange_sim.files.scenarios import load_scenarios
from exchange_sim.teaching.results import play, result

FILES = sorted((Path(__file__).parents[1] / "cases").glob("*.yaml"))
CASES = [
    pytest.param(scenario, document["expect"], id=f"{path.stem}: {scenario.title}")
    for path in FILES
    for scenario, document in zip(load_scenarios(path), yaml.safe_load_all(path.read_text("utf-8")), strict=True)
]


def exact(value):
    """Numbers and decimal text as decimals, so that 9.9 equals "9.90"."""
    if isinstance(value, dict):
        return {key: exact(item) for key, item in value.items()}
    if isinstance(value, list):
        return [exact(item) for item in value]
    return Decimal(str(value)) if str(value).replace(".", "", 1).isdigit() else value


def test_the_cases_are_found():
    assert len(CASES) > 70


@pytest.mark.parametrize(("scenario", "expect"), CASES)
def test_a_worked_case_ends_as_expected(scenario, expect):
    market = scenario.classroom()
    played = result(market, play(market, [step.command for step in scenario.steps]))
    filled = Counter()
    for trade in played["trades"]:
        filled.update(dict.fromkeys([trade["buy"], trade["sell"]], trade["quantity"]))
    seen = {
        "trades": [[trade[key] for key in ("buy", "sell", "quantity", "price", "rule")] for trade in played["trades"]],
        "filled": dict(filled),
        "open": {order["id"]: [order["quantity"], order["price"]] for order in played["open"]},
        "rejects": [[reject["id"], reject["reason"]] for reject in played["rejects"]],
        "book": {key: played["books"][0][key] for key in expect.get("book", {})},
        "options": {
            option["id"]: [option[key] for key in ("contracts", "strike", "multiplier", "shares", "cash")]
            for option in played["options"]
        },
    }

    expected = {"rejects": [], **expect}
    assert exact({key: seen[key] for key in expected}) == exact(expected)
