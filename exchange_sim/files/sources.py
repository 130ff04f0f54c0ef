"""Scenarios from whatever holds them: a scenario file or an order list."""

import re
from pathlib import Path, PurePath

from ..language import say
from . import lobster_rows
from .errors import FileError
from .lobster import read_flow
from .order_lists import read_order_list
from .recordings import Recording
from .scenarios import MOST_MEGABYTES, Scenario, parse_scenarios
from .tables import OLD_EXCEL, ZIP
from .text import decode, read_bytes

YAML_ENDINGS = (".yaml", ".yml", ".json")
TABLE_ENDINGS = (".csv", ".tsv", ".xlsx")


def is_table(data: bytes, name: str) -> bool:
    """By the file's ending or, where that says nothing, by whether it has a scenario's steps."""
    ending = PurePath(name).suffix.lower()
    if data.startswith((ZIP, OLD_EXCEL)) or ending in TABLE_ENDINGS:
        return True
    return ending not in YAML_ENDINGS and not re.search(r"(?i)\bsteps[\"']? ?:", decode(data, name))


def load(path: Path) -> list[Scenario]:
    data, name = read_bytes(path, MOST_MEGABYTES), str(path)
    if not is_table(data, name):
        return parse_scenarios(decode(data, name), name)
    try:
        return [read_order_list(data, name).scenario]
    except FileError:
        if lobster_rows.looks_like_messages(data, name):
            raise FileError(name, say("is a LOBSTER message file; give it to 'replay' or 'compare'")) from None
        raise


def load_recording(path: Path) -> Recording | None:
    """None if it is no LOBSTER message file."""
    data, name = read_bytes(path, lobster_rows.MOST_MEGABYTES), str(path)
    if not (is_table(data, name) and lobster_rows.looks_like_messages(data, name)):
        return None
    return read_flow(data, name).recording
