"""Hands over to one of the programs in a checkout's `tools/`."""

import os
import sys
from typing import NoReturn

from ..core import folders


def run_tool(module: str, *arguments: str) -> NoReturn:
    """The tool replaces this process, so it receives Ctrl-C and sets the exit status."""
    os.chdir(folders.ROOT)
    # A tool chooses its own settings. pytest would prefer this variable to the tests' settings.
    del os.environ["DJANGO_SETTINGS_MODULE"]
    os.execv(sys.executable, [sys.executable, "-m", f"tools.{module}", *arguments])
