"""The list of commands that `--help` prints."""

from collections.abc import Iterable
from difflib import get_close_matches

from ..core import folders
from .commands import COMMANDS, GROUPS
from .parsers import PROGRAM


def available_commands() -> list[str]:
    return [name for name, command in COMMANDS.items() if folders.IS_CHECKOUT or not command.needs_checkout]


def overview() -> str:
    available = available_commands()
    width = max(map(len, available))
    parts = [
        f"usage: {PROGRAM} [COMMAND] [OPTIONS]",
        "Exchange Sim is a stock exchange for the classroom. With no command, it starts.",
    ]
    for title, group in GROUPS.items():
        if lines := [f"  {name:{width}}  {command.summary}" for name, command in group.items() if name in available]:
            parts.append("\n".join([f"{title}:", *lines]))
    parts.append("`help COMMAND` lists a command's options, and `--version` prints the version.")
    return "\n\n".join(parts)


def unknown_command(name: str, django_commands: Iterable[str]) -> str:
    """The error for a mistyped command. One of Django's is suggested only if none of ours is close."""
    close = get_close_matches(name, available_commands(), n=1) or get_close_matches(name, django_commands, n=1)
    suggestion = f" Did you mean {close[0]}?" if close else ""
    return f"Unknown command: {name!r}.{suggestion}\n\n{overview()}"
