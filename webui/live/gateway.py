"""Turns what a person sent into a command that the worker can trust. It checks the role and signs the command."""

import hashlib
import re
import uuid
from decimal import Decimal
from typing import Any

import msgspec
from django.utils.translation import gettext as _
from msgspec.structs import replace

from exchange_sim.classroom.accounts import qualified
from exchange_sim.classroom.commands import AnyCommand, Enrol
from exchange_sim.clearing.commands import OfAccount
from exchange_sim.engine import commands as c
from exchange_sim.files.errors import FieldError
from exchange_sim.files.fields import actions_in, read_command, read_mapping
from exchange_sim.files.scalars import as_key
from exchange_sim.worker.messages import Send, key_for

from ..access.seats import Seat, require_running
from ..core.problems import ProblemError

MOST_BYTES = 16 * 1024
ID_BYTES = 6
ACTIONS = {name: kind for name, kind in actions_in(AnyCommand).items() if kind not in (c.Wait, Enrol)}
FOR_STUDENTS = (c.Instruction, c.AboutTrade, c.Connect, c.Disconnect, c.Participate, OfAccount)
NAME = re.compile(r"[^\s/\x00-\x1f\x7f]{1,64}")
# The limits of a symbol's row in the database. The engine itself has none.
LONGEST_COMPANY_NAME = 80
WIDEST_FREEZE_PERCENT = 9_999

# A JSON number with decimals is read as it was written, never through a float.
_decode = msgspec.json.Decoder(float_hook=Decimal).decode


def read_json(data: bytes | str) -> dict[str, object]:
    if len(data) > MOST_BYTES:
        raise ProblemError("too_large", _("A message may have at most 16 kB."), status=413)
    try:
        return read_mapping(_decode(data))
    except (ValueError, RecursionError, ArithmeticError, msgspec.DecodeError):
        raise ProblemError("bad_request", _("Send one JSON object, with each key once.")) from None


def bad_field(fault: FieldError) -> ProblemError:
    return ProblemError("bad_request", fault.sentence, fault.field)


def prepare(seat: Seat, values: dict[str, object], ref: str | None = None, connection: str | None = None) -> Send:
    """The same values under the same `ref` act once. `connection` names their socket, for cancel on disconnect."""
    require_running(seat)
    kind = ACTIONS.get(as_key(str(values.get("action") or "order")))
    unnamed = kind and issubclass(kind, c.Entered) and values.get("id") is None
    by_socket = kind and connection and "connection" in kind.__struct_fields__ and values.get("connection") is None
    if unnamed:
        values = values | {"id": "unnamed"}
    if by_socket:
        values = values | {"connection": connection}
    try:
        command = read_command(values, ACTIONS)
    except FieldError as fault:
        raise bad_field(fault) from None
    if not seat.viewer.instructor and not isinstance(command, FOR_STUDENTS):
        raise _instructors_only("action")
    if unnamed:
        command = replace(command, id=_id_for(command, ref))
    signed: AnyCommand = replace(command, at=0, **_signature(seat, command))
    key = key_for(seat.account, signed, ref)
    if by_socket and isinstance(signed, c.Instruction):
        # A command that is sent again is the same command, whichever socket brings it.
        return Send(key_for(seat.account, replace(signed, connection=None), ref), signed, seat.viewer, older_key=key)
    return Send(key, signed, seat.viewer)


def _id_for(order: Any, ref: str | None) -> str:
    """The same `ref` and terms give the same id, so the worker knows the order when it comes again."""
    if not ref:
        return uuid.uuid4().hex[: 2 * ID_BYTES]
    terms = msgspec.json.encode(replace(order, at=0, connection=None))
    return hashlib.blake2b(ref.encode(errors="replace") + b"\0" + terms, digest_size=ID_BYTES).hexdigest()


def _signature(seat: Seat, command: Any) -> dict[str, object]:
    """Ids, self-trade keys and connections live under the sender's account, so nobody can name another's."""
    instructor, fields = seat.viewer.instructor, command.__struct_fields__
    signature: dict[str, object] = {
        field: qualified(seat.account, _checked_name(getattr(command, field), field))
        for field in ("id", "self_trade_key", "connection")
        if field in fields and getattr(command, field) is not None
    }
    if instructor:
        _check_members(seat, command)
        _check_storable(command)
    elif getattr(command, "specialty", None):
        raise _instructors_only("specialty")
    elif getattr(command, "member", None) not in (None, seat.viewer.member):
        raise _instructors_only("member")

    if isinstance(command, c.Instruction):
        signature |= {"trader": seat.account, "member": command.member or seat.viewer.member}
    elif isinstance(command, c.AboutTrade):
        signature["trader"] = None if instructor else seat.account
    elif isinstance(command, OfAccount):
        signature["trader"] = (instructor and command.trader) or seat.account
    elif isinstance(command, c.Participate) and not instructor:
        signature["member"] = seat.viewer.member
    return signature


def _check_members(seat: Seat, command: Any) -> None:
    named = {"member": getattr(command, "member", None)}
    if isinstance(command, c.ListSymbol):
        named = {"dealer": command.settings.dealer, "maker": command.settings.maker}
    lists = {field: getattr(command, field, ()) for field in ("members", "dmm", "floor")}
    lists["lead_makers"] = command.rules.lead_makers if isinstance(command, c.SetRules) else ()
    for field, member in [*named.items(), *((field, code) for field, codes in lists.items() for code in codes)]:
        if member is not None and member not in seat.members:
            raise ProblemError("unknown_member", _("This market has no member '%s'.") % member[:20], field)


def _check_storable(command: Any) -> None:
    settings = command.settings if isinstance(command, c.ListSymbol) else command
    if isinstance(command, c.ListSymbol) and len(settings.name) > LONGEST_COMPANY_NAME:
        raise ProblemError("bad_request", _("A company's name is at most 80 characters."), "name")
    if (getattr(settings, "freeze_percent", None) or 0) > WIDEST_FREEZE_PERCENT:
        why = _("A freeze limit is at most %d percent.") % WIDEST_FREEZE_PERCENT
        raise ProblemError("bad_request", why, "freeze_percent")
    for field in ("close_extension_percent", "close_acceptance_percent"):
        if getattr(settings, field, 0) > WIDEST_FREEZE_PERCENT:
            raise ProblemError(
                "bad_request", _("A closing limit is at most %d percent.") % WIDEST_FREEZE_PERCENT, field
            )


def _checked_name(name: str, field: str) -> str:
    if not NAME.fullmatch(name):
        raise bad_field(FieldError(_("must have 1 to 64 characters, with no space or slash"), (field,)))
    return name


def _instructors_only(field: str) -> ProblemError:
    return ProblemError("forbidden", _("Only an instructor may do this."), field, status=403)
