"""Form fields that read numbers as the ticket does: 9,90 and 9.90 alike, asking about what could be either."""

from decimal import Decimal
from typing import Any

from django import forms
from django.db import models

from exchange_sim.files import scalars
from exchange_sim.files.errors import FieldError


def _read(value: Any, *, whole: bool) -> Decimal | None:
    text = str(value if value is not None else "").strip()
    try:
        return scalars.read_decimal(text, whole=whole) if text else None
    except FieldError as fault:
        raise forms.ValidationError(fault.cause) from None


class NumberField(forms.DecimalField):
    widget = forms.TextInput(attrs={"inputmode": "decimal"})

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
