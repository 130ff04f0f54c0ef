"""JSON Schemas of structs, as `plain` writes them and as `read_struct` reads them."""

import inspect
from collections.abc import Sequence
from types import UnionType
from typing import Any, get_args

import msgspec
from msgspec import Struct
from msgspec import inspect as types

from exchange_sim.engine.allocation import rule_names
from exchange_sim.engine.commands import Entered, NewOrder, Timed
from exchange_sim.engine.prices import decimal_text
from exchange_sim.engine.rules import RULE_SETS, RuleSet
from exchange_sim.views.plain import fields_of, inlined_without, is_price, required

Json = dict[str, Any]

PRICE = {"type": "string", "format": "decimal", "pattern": r"^-?[0-9]+(\.[0-9]{1,4})?$", "examples": ["9.90"]}
DECIMAL = {"type": "string", "format": "decimal"}
SCALARS: dict[type[types.Type], Json] = {
    types.AnyType: {},
    types.CustomType: {},
    types.NoneType: {"type": "null"},
    types.BoolType: {"type": "boolean"},
    types.IntType: {"type": "integer"},
    types.FloatType: {"type": "number"},
    types.StrType: {"type": "string"},
    types.DateType: {"type": "string", "format": "date"},
    types.DateTimeType: {"type": "string", "format": "date-time"},
    types.TimeType: {"type": "string", "pattern": "^([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9])?$"},
}


def any_of(options: Sequence[Json]) -> Json:
    return options[0] if len(options) == 1 else {"anyOf": list(options)}


class Schemas:
    """Gathers a named schema for each struct that it meets: one for answers, and one for bodies."""

    def __init__(self) -> None:
        self.named: dict[str, Json] = {}
        self._names: dict[tuple[type, bool], str] = {}

    def answer(self, annotation: Any) -> Json:
        # msgspec describes only what it could decode, which a union of untagged structs is not.
        options = get_args(annotation) if isinstance(annotation, UnionType) else [annotation]
        return any_of([self._of(types.type_info(option), reading=False) for option in options])

    def answer_names(self) -> list[str]:
        return [name for (_kind, reading), name in self._names.items() if not reading]

    def body(self, kinds: Sequence[type[Struct]], without: Sequence[str] = ()) -> Json:
        if without:
            return any_of([self._struct(kind, without, reading=True) for kind in kinds])
        return any_of([self._reference(kind, reading=True) for kind in kinds])

    def _of(self, kind: types.Type, *, reading: bool) -> Json:
        if is_price(kind) or isinstance(kind, types.DecimalType):
            text = PRICE if is_price(kind) else DECIMAL
            return {**text, "type": ["string", "number"]} if reading else text
        match kind:
            case types.Metadata(extra={"json_of": encoded}):
                return self.answer(encoded)
            case types.Metadata(extra={"const": value}):
                return {"const": value}
            case types.Metadata(extra={"choices": "rules"}):
                return {"enum": rule_names()}
            case types.Metadata():
                return self._of(kind.type, reading=reading)
            case types.StructType():
                return self._reference(kind.cls, reading=reading)
            case types.UnionType():
                return any_of([self._of(option, reading=reading) for option in kind.types])
            case types.LiteralType():
                return {"enum": list(kind.values)}
            case types.EnumType():
                return {"enum": [member.value for member in kind.cls]}
            case types.DictType():
                return {"type": "object", "additionalProperties": self._of(kind.value_type, reading=reading)}
            case types.CollectionType():
                return {"type": "array", "items": self._of(kind.item_type, reading=reading)}
            case types.TupleType() | types.NamedTupleType():
                parts = kind.item_types if isinstance(kind, types.TupleType) else [one.type for one in kind.fields]
                items = [self._of(part, reading=reading) for part in parts]
                return {"type": "array", "prefixItems": items, "minItems": len(items), "maxItems": len(items)}
        return SCALARS[type(kind)]

    def _reference(self, kind: type[Struct], *, reading: bool) -> Json:
        if (kind, reading) not in self._names:
            name = kind.__name__ + ("Body" if reading else "")
            for place in reversed(kind.__module__.split(".")):
                if name in self._names.values():
                    name = place.title().replace("_", "") + name
            self._names[kind, reading] = name
            self.named[name] = self._struct(kind, (), reading=reading)
        reference = {"$ref": f"#/components/schemas/{self._names[kind, reading]}"}
        return any_of([{"enum": list(RULE_SETS)}, reference]) if reading and kind is RuleSet else reference

    def _struct(self, kind: type[Struct], without: Sequence[str], *, reading: bool) -> Json:
        config, fields = kind.__struct_config__, fields_of(kind)
        properties: Json = {config.tag_field: {"const": config.tag}} if config.tag_field else {}
        needed = list(properties)
        inlined = None
        for name, field in fields.items():
            if (hidden := inlined_without(field.type)) is not None:
                inlined = self._inlined(field.type, hidden)
                continue
            properties[name] = self._of(field.type, reading=reading) | _default(field)
            always_written = not config.omit_defaults or field.default is msgspec.NODEFAULT
            if field.required if reading else always_written:
                needed.append(name)
        if inlined:
            properties = inlined["properties"] | properties
            needed = [*(name for name in inlined["required"] if name not in needed), *needed]
        if reading and kind is RuleSet:
            properties["base"] = {"enum": list(RULE_SETS)}
        # The server stamps a command's time, and names an order that has no id.
        left_out = [*without, *(["at"] if reading and issubclass(kind, Timed) else [])]
        optional = ["id"] * issubclass(kind, Entered) + ["action"] * (kind is NewOrder) if reading else []
        return {
            "type": "object",
            **({"description": inspect.cleandoc(kind.__doc__)} if kind.__doc__ else {}),
            "properties": {name: schema for name, schema in properties.items() if name not in left_out},
            "required": [name for name in needed if name not in (*left_out, *optional)],
            **({"additionalProperties": False} if reading or config.forbid_unknown_fields else {}),
        }

    def _inlined(self, field: types.Type, without: Sequence[str]) -> Json:
        """The fields of a struct, or of any struct of a union. Only those that they all have are required."""
        assert isinstance(field, types.Metadata)
        options = field.type.types if isinstance(field.type, types.UnionType) else [field.type]
        kinds = [option.cls for option in options if isinstance(option, types.StructType)]
        schemas = [self._struct(kind, without, reading=False) for kind in kinds]
        properties: Json = {}
        for schema in schemas:
            for name, one in schema["properties"].items():
                # The structs of a union may give one field different defaults.
                shared = {key: value for key, value in one.items() if key != "default" or len(kinds) == 1}
                properties.setdefault(name, shared)
        if len(kinds) > 1:
            properties[str(kinds[0].__struct_config__.tag_field)] = {"enum": [k.__struct_config__.tag for k in kinds]}
        needed = [name for name in properties if all(name in schema["required"] for schema in schemas)]
        return {"properties": properties, "required": needed}


def _default(field: types.Field) -> Json:
    if field.default in (None, msgspec.NODEFAULT) or isinstance(field.default, Struct):
        return {}
    priced = is_price(required(field.type))
    return {"default": decimal_text(field.default) if priced else msgspec.to_builtins(field.default)}
