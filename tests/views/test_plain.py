from typing import Annotated

import pytest
from msgspec import Raw, Struct

from exchange_sim.engine.prices import Price
from exchange_sim.views.plain import Inline, encoded, inline, plain


class Quote(Struct, tag_field="type", tag="quote"):
    price: Price
    size: int
    trader: str


class Told(Struct, tag_field="type", tag="told"):
    quote: Annotated[Quote, inline(without=("trader",))]
    size: int


def test_an_inline_structs_fields_are_written_in_its_place_and_the_outer_ones_win():
    assert plain(Told(Quote(99_000, 100, "t1"), 200)) == {"type": "told", "price": "9.90", "size": 200}


def test_a_second_inline_field_is_an_error():
    class Both(Struct):
        bid: Inline[Quote]
        ask: Inline[Quote]

    with pytest.raises(AssertionError, match="only one"):
        plain(Both(Quote(1, 1, ""), Quote(2, 1, "")))


def test_json_that_is_encoded_already_is_passed_on_untouched():
    class Holder(Struct):
        frame: Raw

    assert encoded(Holder(Raw(b'{"a": 1}'))) == b'{"frame":{"a": 1}}'
