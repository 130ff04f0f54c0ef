"""Structs as plain data for JSON or YAML, with prices as decimal text."""

from functools import cache
from typing import Any

import msgspec
from msgspec import Struct
from msgspec import inspect as types
from msgspec.structs import astuple

from ..engine.prices import decimal_text

_AS_THEY_ARE = frozenset({int, str, bool, type(None)})


def plain(value: object) -> Any:
    if isinstance(value, Struct):
        tag, fields = _outline(type(value))
        data = tag.copy()
        for (name, priced, default), item in zip(fields, astuple(value), strict=True):
            if item != default:
                # Most fields are numbers and words, and a call for each would be most of the cost of a frame.
                simple = type(item) in _AS_THEY_ARE
                data[name] = decimal_text(item) if priced and item is not None else item if simple else plain(item)
        return data
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    return value if type(value) in _AS_THEY_ARE else msgspec.to_builtins(value)


@cache
def fields_of(kind: type[Struct]) -> dict[str, types.Field]:
    info = types.type_info(kind)
    assert isinstance(info, types.StructType)
    return {field.name: field for field in info.fields}


@cache
def _outline(kind: type[Struct]) -> tuple[dict[str, Any], list[tuple[str, bool, object]]]:
    """The tag; and each field, whether it is a price, and the value at which it is left out."""
    config = kind.__struct_config__
    return {config.tag_field: config.tag} if config.tag_field else {}, [
        (name, is_price(required(field.type)), field.default if config.omit_defaults else msgspec.NODEFAULT)
        for name, field in fields_of(kind).items()
    ]


def required(kind: types.Type) -> types.Type:
    """The type without its `| None`."""
    if isinstance(kind, types.UnionType):
        return next(option for option in kind.types if not isinstance(option, types.NoneType))
    return kind


def is_price(kind: types.Type) -> bool:
    return isinstance(kind, types.Metadata) and (kind.extra or {}).get("unit") == "dollars"
