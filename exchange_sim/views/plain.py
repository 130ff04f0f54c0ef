"""Structs as plain data for JSON or YAML, with prices as decimal text."""

from functools import cache
from typing import Any

import msgspec
from msgspec import Struct
from msgspec import inspect as types

from ..engine.prices import decimal_text


def plain(value: object) -> Any:
    """Plain data for JSON or YAML, with prices as decimal text."""
    if not isinstance(value, Struct):
        if isinstance(value, list | tuple):
            return [plain(item) for item in value]
        if isinstance(value, dict):
            return {key: plain(item) for key, item in value.items()}
        return value if value is None or type(value) in (int, str, bool) else msgspec.to_builtins(value)
    config = value.__struct_config__
    data: dict[str, Any] = {config.tag_field: config.tag} if config.tag_field else {}
    for name, priced, default in _outline(type(value)):
        item = getattr(value, name)
        if item != default:
            data[name] = decimal_text(item) if priced and item is not None else plain(item)
    return data


@cache
def fields_of(kind: type[Struct]) -> dict[str, types.Field]:
    info = types.type_info(kind)
    assert isinstance(info, types.StructType)
    return {field.name: field for field in info.fields}


@cache
def _outline(kind: type[Struct]) -> list[tuple[str, bool, object]]:
    """Each field, whether it is a price, and the value at which it is left out."""
    omit = kind.__struct_config__.omit_defaults
    return [
        (name, is_price(required(field.type)), field.default if omit else msgspec.NODEFAULT)
        for name, field in fields_of(kind).items()
    ]


def required(kind: types.Type) -> types.Type:
    """The type without its `| None`."""
    if isinstance(kind, types.UnionType):
        return next(option for option in kind.types if not isinstance(option, types.NoneType))
    return kind


def is_price(kind: types.Type) -> bool:
    return isinstance(kind, types.Metadata) and (kind.extra or {}).get("unit") == "dollars"
