"""Importing a market's symbols or members: every row is checked before any is saved."""

from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext as _

from exchange_sim.classroom.commands import ListSymbols
from exchange_sim.files.errors import FileError
from exchange_sim.files.listings import read_members, read_symbols
from exchange_sim.files.tables import Table
from exchange_sim.teaching.refusals import why_refused

from ..live import worker_client
from ..models import Market, Member, Symbol
from ..models.symbols import ROLES, columns_for


class Imported(NamedTuple):
    added: int
    changed: int
    unchanged: int


def import_symbols(market: Market, data: bytes, name: str) -> Imported:
    """The worker takes the symbols as one command, so a book that forbids one change stops them all."""
    listed = {row.symbol: row.settings() for row in market.symbols.all()}
    table, symbols = read_symbols(data, name, listed)
    members = set(market.members.values_list("code", flat=True))
    rows = {symbol.symbol: row for row, symbol in symbols.items() if listed.get(symbol.symbol) != symbol}
    for row in rows.values():
        _check(Symbol(**columns_for(symbols[row])), table, row)
        for role in ROLES:
            if (code := getattr(symbols[row], role)) and code not in members:
                raise table.error(row, role, _("This market has no member '%s'.") % code)
    if rows:
        if market.round_id is None or market.archived:
            raise FileError(name, _("cannot be imported into a market that is archived"))
        command = ListSymbols(symbols=tuple(symbols[row] for row in rows.values()))
        if refusal := worker_client.send_as_the_exchange(market.round_id, command).refusal:
            row = rows.get(str(refusal.facts.get("entry")), table.header_row)
            raise table.error(row, refusal.field, why_refused(refusal))
    added = len(rows.keys() - listed.keys())
    return Imported(added, len(rows) - added, len(symbols) - len(rows))


def import_members(market: Market, data: bytes, name: str) -> Imported:
    table = read_members(data, name)
    known = {member.code: member for member in market.members.all()}
    added, changed = [], []
    for row in table.rows:
        code, firm = row.values["code"].upper(), row.values.get("name", "")
        member = Member(market=market, code=code, name=firm)
        _check(member, table, row.number)
        if code not in known:
            added.append(member)
        elif known[code].name != firm:
            changed.append(member)
    # One statement for new and renamed firms, which also takes a firm that someone has added meanwhile.
    Member.objects.bulk_create(
        [*added, *changed], update_conflicts=True, unique_fields=["market", "code"], update_fields=["name"]
    )
    return Imported(len(added), len(changed), len(table.rows) - len(added) - len(changed))


def _check(record: models.Model, table: Table, row: int) -> None:
    try:
        record.clean_fields(exclude=["market"])
    except ValidationError as error:
        column, causes = next(iter(error.message_dict.items()))
        raise table.error(row, column, causes[0]) from None
