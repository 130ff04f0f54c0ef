import pytest

from exchange_sim.engine.commands import Cross, NewOrder
from exchange_sim.files.errors import FieldError
from exchange_sim.files.fields import read_struct

ORDER = {"id": "a", "member": "A", "side": "buy", "quantity": 100}


@pytest.mark.parametrize(
    ("kind", "values", "sentence"),
    [
        (NewOrder, ORDER | {"quantity": None}, "Enter a quantity."),
        (Cross, {"id": "a", "member": "A", "quantity": 100}, "Enter a price."),
        (NewOrder, ORDER | {"id": None}, "The field 'id' is missing."),
        (NewOrder, ORDER | {"price": "cheap"}, "'cheap' is not a number."),
        (NewOrder, ORDER | {"price": [1]}, "The field 'price' must be a single value."),
        (NewOrder, ORDER | {"sied": "buy"}, "The field 'sied' is not a known key; did you mean 'side'?"),
        (NewOrder, [], "What was sent must be a set of keys with values."),
    ],
)
def test_a_field_error_is_told_as_a_sentence(kind, values, sentence):
    with pytest.raises(FieldError) as refused:
        read_struct(kind, values)

    assert refused.value.sentence == sentence
