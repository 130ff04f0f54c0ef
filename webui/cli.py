"""`exchange-sim` and `manage.py`. With no command, it starts everything."""

import argparse
import os
import sys
from pathlib import Path

from django.core.management import execute_from_command_line

from .core import folders

# These touch neither the data folder nor Redis.
OFFLINE = ("play", "compare", "replay", "bench", "help", "--help", "-h", "--version", "version")


def main() -> None:
    # The settings depend on the data folder, so this one option is read before Django starts.
    early = argparse.ArgumentParser(prog="exchange-sim", add_help=False, allow_abbrev=False)
    early.add_argument("--data-dir", type=Path)
    options, arguments = early.parse_known_args()
    if options.data_dir:
        os.environ[folders.DATA_VARIABLE] = str(options.data_dir.expanduser().resolve())
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in OFFLINE):
        arguments.insert(0, "start")
    if arguments[0] not in OFFLINE:
        try:
            folders.prepare_data_folder()
        except OSError as error:
            sys.exit(f"Cannot use the data folder {folders.data_folder()}: {error.strerror}")
    os.environ["DJANGO_SETTINGS_MODULE"] = "webui.settings"
    execute_from_command_line(["exchange-sim", *arguments])
