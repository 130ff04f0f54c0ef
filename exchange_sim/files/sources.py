"""Loads a scenario file, an order list or a recording, after working out which of them a file is."""

import re
from pathlib import Path, PurePath
from typing import Any

from ..language import say
from . import lobster_rows
from .archives import ZIP, read_file, unpacked
from .cells import SHARED_SERVER
from .errors import FileError
from .lessons import parse_lesson, read_bounded
from .lobster import read_flow
from .order_lists import read_order_list
from .recordings import Recording
from .scenarios import MOST_MEGABYTES, Scenario, parse_scenarios
from .tables import OLD_EXCEL
from .text import decode

YAML_ENDINGS = (".yaml", ".yml", ".json")
TABLE_ENDINGS = (".csv", ".tsv", ".xlsx")
SANDBOX_MEGABYTES = 1


def is_table(data: bytes, name: str) -> bool:
    """Whether the file is a table.

    If its signature and extension do not tell, it is one unless it has a `steps` key.
    """
    ending = PurePath(name).suffix.lower()
    if data.startswith((ZIP, OLD_EXCEL)) or ending in TABLE_ENDINGS:
        return True
    return ending not in YAML_ENDINGS and not re.search(r"(?i)\bsteps[\"']? ?:", decode(data, name))


def load(path: Path) -> list[Scenario]:
    data, name = read_file(path, MOST_MEGABYTES)
    if not is_table(data, name):
        return parse_scenarios(decode(data, name), name)
    try:
        return [read_order_list(data, name).scenario]
    except FileError:
        if lobster_rows.looks_like_messages(data, name):
            raise FileError(name, say("is a LOBSTER message file; give it to 'replay' or 'compare'")) from None
        raise


def load_recording(path: Path) -> Recording | None:
    """Returns the file's recording, or None if it is not a LOBSTER message file."""
    data, name = read_file(path, lobster_rows.MOST_MEGABYTES)
    if not (is_table(data, name) and lobster_rows.looks_like_messages(data, name)):
        return None
    return read_flow(data, name).recording


def read_for_sandbox(data: bytes, name: str) -> dict[str, Any]:
    """Reads a scenario file or an order list as plain data, within the limits for a shared server."""
    data, name = unpacked(data, name, SANDBOX_MEGABYTES)
    if not is_table(data, name):
        return parse_lesson(decode(data, name), name).document
    try:
        return read_order_list(data, name, read_bounded, SHARED_SERVER).document()
    except FileError:
        if lobster_rows.looks_like_messages(data, name, SHARED_SERVER):
            cause = say("is a LOBSTER message file; upload it in the console of a market, under Real order flow")
            raise FileError(name, cause) from None
        raise
