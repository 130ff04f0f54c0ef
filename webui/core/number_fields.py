"""Form fields that read numbers as the ticket does: 9,90 and 9.90 alike, asking about what could be either."""

from decimal import Decimal
from typing import Any

from django import forms
from django.db import models
from django.utils.translation import get_language

from exchange_sim.files import scalars
from exchange_sim.files.errors import FieldError


def _read(value: Any, *, whole: bool) -> Decimal | None:
    text = str(value if value is not None else "").strip()
    try:
        return scalars.read_decimal(text, whole=whole) if text else None
    except FieldError as fault:
        raise forms.ValidationError(fault.sentence) from None


class NumberField(forms.DecimalField):
    widget = forms.TextInput(attrs={"inputmode": "decimal"})

    def prepare_value(self, value: Any) -> Any:
        """A stored number gets a decimal comma in French. 1,005 could also be a thousand, so it is written 1,0050."""
        if not isinstance(value, Decimal) or get_language() != "fr":
            return value
        text = f"{value:f}".replace(".", ",")
        return f"{text}0" if scalars.ONE_GROUP.fullmatch(text) else text

    def to_python(self, value: Any) -> Any:
        return _read(value, whole=self.decimal_places == 0)


class WholeNumberField(forms.IntegerField):
    widget = forms.TextInput(attrs={"inputmode": "numeric"})

    def to_python(self, value: Any) -> int | None:
        number = _read(value, whole=True)
        return super().to_python(number if number is None else f"{number:f}")


# For a ModelAdmin's `formfield_overrides`.
ADMIN_NUMBERS: dict[type[models.Field[Any, Any]], dict[str, Any]] = {
    models.DecimalField: {"form_class": NumberField},
    models.IntegerField: {"form_class": WholeNumberField, "widget": WholeNumberField.widget},
}
