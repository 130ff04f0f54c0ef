"""The names of markets and rule sets."""

import pytest
from django.utils.translation import override

from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.teaching.rule_labels import rule_labels
from webui.markets.demo import create_demo
from webui.models import Market


def test_every_rule_set_has_a_name_in_the_readers_language():
    with override("fr"):
        names = rule_labels().rule_sets

    assert names.keys() == RULE_SETS.keys()
    assert (names["price-time"], names["tsx"]) == ("Cours-ancienneté", "TSX")


@pytest.mark.parametrize(
    ("case", "name", "english", "french"),
    [
        ("market-making", "Market making", "Market making", "Tenue de marché"),
        ("market-making", "Tenue de marché", "Market making", "Tenue de marché"),
        ("market-making", "Empty book", "Empty book", "Empty book"),
        ("market-making", "Demo market", "Demo market", "Demo market"),
        ("", "Market making", "Market making", "Market making"),
    ],
)
def test_only_the_default_name_of_a_markets_own_case_is_translated(case, name, english, french):
    for language, shown in (("en", english), ("fr", french)):
        with override(language):
            assert Market(case=case, name=name).title == shown


def test_the_demo_market_is_named_in_french_on_its_pages(admin_client):
    create_demo()

    for path in ("/markets/", "/m/DEMO/results/", "/m/DEMO/rewind/", "/m/DEMO/roster/"):
        page = admin_client.get(path, headers={"Accept-Language": "fr"}).text
        assert "Demo market" not in page
        assert "Marché de démonstration" in page.replace("\\u00e9", "é")
