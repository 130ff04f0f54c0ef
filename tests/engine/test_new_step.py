"""Follows docs/adding-a-step.md on a copy of the package."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

from exchange_sim.engine.commands import SetRules
from tests.trading import Desk, rules_of

ROOT = Path(__file__).parents[2]
PLAY = """
import json, msgspec
from exchange_sim import Market
from exchange_sim.engine.allocation import rule_names
from exchange_sim.teaching.rule_labels import rule_labels

market = Market.play("example.yaml")
market.buy(300, "9.90", id="larger")
market.sell(400, "9.90", duration="fok")
market.sell(350, "9.90", duration="fok")
# After one slice this order would meet its owner's, so it must not trade at all.
own = {"member": "A", "self_trade_key": "k", "self_trade": "cancel_newest"}
market.buy(100, "9.90", **own)
market.buy(1_000, "9.90", display=500)
market.sell(800, "9.90", duration="fok", **own)
print(json.dumps([market.trades(), rule_names(), msgspec.to_builtins(rule_labels())], default=str))
"""


def insert(path, after, text):
    source = path.read_text()
    assert source.count(after) == 1
    path.write_text(source.replace(after, after + text))


def test_a_new_step_needs_only_its_module_and_its_wording(tmp_path):
    page = (ROOT / "docs" / "adding-a-step.md").read_text()
    module, wording, scenario = re.findall(r"```\w+\n(.*?)```", page, re.DOTALL)
    package = Path(shutil.copytree(ROOT / "exchange_sim", tmp_path / "exchange_sim"))
    (package / "engine" / "allocation" / "largest_first.py").write_text(module)
    insert(package / "teaching" / "rule_wording.py", "dict[str, RuleWording] = {\n", wording)
    (tmp_path / "example.yaml").write_text(scenario)

    done = subprocess.run([sys.executable, "-c", PLAY], cwd=tmp_path, capture_output=True, text=True, check=True)

    trades, rules, labels = json.loads(done.stdout)
    assert [(trade["buy"], trade["quantity"], trade["rule"]) for trade in trades] == [
        ("large", 500, "largest"),
        ("small", 50, "time"),
        ("larger", 300, "largest"),
        ("small", 50, "time"),
    ]
    assert trades[0]["why"] == "Order large traded 500 at $9.90 first because it was the largest order displayed."
    assert ("largest" in rules, labels["badges"]["largest"]) == (True, "Largest")
    assert [field["kind"] for field in labels["switches"] if field["name"] == "step:largest"] == ["check"]


def test_a_step_that_does_not_exist_is_refused():
    refused = Desk().send(SetRules, venue="MAIN", rules=rules_of("tsx", extra_steps=("largest",)))

    assert refused.refusal == "bad_setting"
