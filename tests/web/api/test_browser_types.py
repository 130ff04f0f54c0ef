import json

import pytest

from tools import browser_phases, browser_types


@pytest.fixture(scope="module")
def declared():
    """The lines of each interface, by its name."""
    blocks = (block.partition("export interface ")[2] for block in browser_types.source().split("\n\n"))
    return {block.split()[0]: {line.strip() for line in block.splitlines()[1:-1]} for block in blocks if block}


def test_a_field_is_optional_if_it_can_be_left_out_and_nullable_if_it_is_sent_as_null(declared):
    assert {"stamp: number;", "member?: string;", "limit?: Price;"} <= declared["Slot"]
    assert {"price: Price | null;", "slots: (Slot | number)[] | null;"} <= declared["AbridgedRow"]


def test_an_order_has_the_terms_of_any_entry_but_not_its_bookkeeping(declared):
    assert {"side?: Side;", "accounts?: number;", "filled: number;"} <= declared["Order"]
    assert not any(line.startswith(("trader", "connection", "terms")) for line in declared["Order"])


def test_socket_messages_and_pages_have_types(declared):
    assert {'type: "answer";', "ok: false;", "why: string;"} <= declared["RefusedMessage"]
    assert {"frame: Frame;", "xray: Xray | null;"} <= declared["OverviewMessage"]
    assert {"code: string;", "link: string;"} <= declared["ConsolePage"]


def test_the_browser_gets_the_engines_table_of_phases():
    table = json.loads(browser_phases.source().partition(" = ")[2].removesuffix(";\n"))

    assert table["frozen"] == {
        "takes": ["close", "closing", "halt", "intent", "review"],
        "matches": False,
        "awaits_auction": False,
        "limits_are_public": True,
        "is_closed": False,
    }
