"""How a command fails, and how its errors and warnings are printed."""

import os
import sys
from argparse import Namespace

# The exit status for a bad argument or a malformed file. argparse uses it too.
BAD_INPUT = 2


class CommandLineError(Exception):
    """A failure that is shown as its message alone. Django's `CommandError` would need Django to be imported."""

    def __init__(self, message: str, returncode: int = 1) -> None:
        super().__init__(message)
        self.returncode = returncode


def print_error(message: str, options: Namespace) -> None:
    """Prints to standard error, in red if that is a terminal and colour is not switched off."""
    switched_off = options.no_color or os.environ.get("NO_COLOR") or os.environ.get("DJANGO_COLORS") == "nocolor"
    in_red = sys.stderr.isatty() and not switched_off
    print(f"\x1b[31;1m{message}\x1b[0m" if in_red else message, file=sys.stderr)
