"""Reading outside values, from a file, a request or a socket, into typed structs.

Each field's type decides how its value is read, so the ticker NA stays text and 9.90 never meets a float.
"""

import datetime as dt
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from decimal import Decimal
from difflib import get_close_matches
from functools import cache, partial
from typing import Any, TypeVar, get_args

from msgspec import Struct
from msgspec import inspect as types
from msgspec.structs import asdict

from ..classroom.commands import AnyCommand, ListSymbols, PlanStep, RecordingPlayed, StepTaken
from ..classroom.experiments.design import SetExperiment
from ..clearing.commands import Restate
from ..engine.commands import Discard, Recall, Timed, action_of
from ..engine.rules import RULE_SETS, RuleSet
from ..language import say, say_plural
from ..views.plain import fields_of, is_price, required
from . import scalars
from .errors import FieldError
from .scalars import as_key, shown

S = TypeVar("S", bound=Struct)
Reader = Callable[[object], object]

LONGEST_TEXT = 20_000
NOT_TEXT = re.compile(r"[\0\ud800-\udfff]")
# These are in their standard spelling already, and nearly every command has no others.
_USUAL_KEYS = frozenset(["action", "note", *(name for kind in get_args(AnyCommand) for name in kind.__struct_fields__)])


def actions_in(commands: object) -> dict[str, type[Timed]]:
    """Maps each action's name to its command, leaving out the commands that only the exchange itself may send."""
    own = (Discard, Recall, ListSymbols, RecordingPlayed, Restate, PlanStep, StepTaken, SetExperiment)
    return {action_of(kind): kind for kind in get_args(commands) if kind not in own}


def read_command(values: object, actions: Mapping[str, type[Timed]]) -> Any:
    return command_from(read_mapping(values), actions)


def command_from(fields: dict[str, object], actions: Mapping[str, type[Timed]]) -> Any:
    """`fields` come from `read_mapping`. The action is taken out of them."""
    action = fields.pop("action", None) or "order"
    try:
        kind = actions[read_choice(action, actions)]
    except FieldError as error:
        raise error.under("action") from None
    return _struct_from(kind, fields)


def read_rules(value: object) -> RuleSet:
    """Reads a rule set, given either by its name or as a `base` rule set with some switches changed."""
    if not isinstance(value, Mapping):
        return RULE_SETS[read_choice(value, RULE_SETS)]
    switches = read_mapping(value)
    try:
        base = RULE_SETS[read_choice(switches.pop("base", "price-time"), RULE_SETS)]
    except FieldError as error:
        raise error.under("base") from None
    return read_struct(RuleSet, asdict(base) | switches)


def read_struct(kind: type[S], values: object) -> S:
    return _struct_from(kind, read_mapping(values))


def _struct_from(kind: type[S], given: dict[str, object]) -> S:
    readers, needed = _readers(kind)
    read: dict[str, Any] = {}
    for name, value in given.items():
        if name not in readers:
            raise FieldError(unknown_key(name, readers), (name,))
        try:
            if value is not None:
                read[name] = readers[name](value)
        except FieldError as error:
            raise error.under(name) from None
    for name in needed:
        if name not in read:
            raise FieldError(say("is missing"), (name,))
    return kind(**read)


def read_mapping(values: object) -> dict[str, object]:
    if type(values) is dict and _USUAL_KEYS.issuperset(values):
        return dict(values)
    if not isinstance(values, Mapping):
        raise FieldError(say("must be a set of keys with values"))
    read: dict[str, object] = {}
    for key, value in values.items():
        if (name := as_key(str(key))) in read:
            raise FieldError(say("is given twice"), (name,))
        read[name] = value
    return read


def read_list(values: object, read_one: Callable[[object], Any]) -> list[Any]:
    if not isinstance(values, list | tuple):
        raise FieldError(say("must be a list"))
    read = []
    for index, value in enumerate(values):
        try:
            read.append(read_one(value))
        except FieldError as error:
            raise error.under(index) from None
    return read


def read_choice(value: object, choices: Collection[str]) -> str:
    if isinstance(value, str) and value in choices:
        return value
    by_key = {as_key(choice): choice for choice in choices}
    if (choice := by_key.get(as_key(read_text(value)))) is None:
        raise FieldError(say("{text} is not one of: {choices}", text=shown(value), choices=", ".join(by_key.values())))
    return choice


def read_text(value: object) -> str:
    if type(value) is str and len(value) <= LONGEST_TEXT and value.isprintable():
        return value.strip()
    if isinstance(value, Mapping | list | tuple):
        raise FieldError(say("must be a single value"))
    text = str(value).strip()
    if len(text) > LONGEST_TEXT:
        raise FieldError(
            say_plural("is longer than {count} character", "is longer than {count} characters", LONGEST_TEXT)
        )
    if NOT_TEXT.search(text):
        raise FieldError(say("holds a character that is not text"))
    return text


def unknown_key(name: str, known: Iterable[str]) -> str:
    if name.isdigit():
        return say("is not a known key; inside braces a comma ends a value, so write 9.90 or 1000")
    if close := get_close_matches(name, list(known), n=1):
        return say("is not a known key; did you mean '{key}'?", key=close[0])
    return say("is not a known key; the keys here are: {keys}", keys=", ".join(known))


_SCALARS: dict[type[types.Type], Callable[[str], int | Decimal | dt.date | dt.time]] = {
    types.IntType: scalars.read_whole,
    types.BoolType: scalars.read_switch,
    types.DecimalType: scalars.read_decimal,
    types.DateType: scalars.read_date,
    types.TimeType: scalars.read_time,
}


@cache
def _readers(kind: type[Struct]) -> tuple[dict[str, Reader], list[str]]:
    """A reader for each field, and the fields that must be given. Choosing a reader costs more than using it."""
    fields = fields_of(kind)
    needed = [name for name, field in fields.items() if field.required]
    return {name: _reader(field.type) for name, field in fields.items()}, needed


def _reader(kind: types.Type) -> Reader:
    kind = required(kind)
    match kind:
        case types.StructType(cls=cls):
            return read_rules if cls is RuleSet else partial(read_struct, cls)
        case types.LiteralType(values=values):
            choices = [str(value) for value in values]
            return lambda value: read_choice(value, choices)
        case types.TupleType(item_types=items):
            return partial(_read_each, [_reader(item) for item in items])
        case types.VarTupleType(item_type=item):
            read_one = _reader(item)
            return lambda value: tuple(read_list(value, read_one))
        case types.DictType(value_type=item):
            return partial(_read_named, _reader(item))
        case types.ListType(item_type=item):
            return partial(read_list, read_one=_reader(item))
        case types.StrType():
            return read_text
    if is_price(kind):
        return lambda value: scalars.read_price(read_text(value))
    return lambda value: _SCALARS[type(kind)](read_text(value))


def _read_each(readers: list[Reader], value: object) -> tuple[object, ...]:
    if not isinstance(value, list | tuple) or len(value) != len(readers):
        raise FieldError(
            say_plural("must be a list of {count} value", "must be a list of {count} values", len(readers))
        )
    return tuple(read(part) for read, part in zip(readers, value, strict=True))


def _read_named(read_one: Reader, values: object) -> dict[str, object]:
    """Values by name, such as percentages by member. The names stay as they are written."""
    if not isinstance(values, Mapping):
        raise FieldError(say("must be a set of keys with values"))
    read = {}
    for name, value in values.items():
        try:
            read[read_text(name)] = read_one(value)
        except FieldError as error:
            raise error.under(str(name)) from None
    return read
