"""The argument parser of each command, and the options that all commands share."""

from argparse import SUPPRESS, Action, ArgumentParser
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from . import commands
from .version import version_line

PROGRAM = "exchange-sim"


class _PrintVersion(Action):
    """Unlike argparse's own action, it looks the version up only when asked."""

    def __call__(self, parser: ArgumentParser, *args: Any, **kwargs: Any) -> None:
        print(version_line())
        parser.exit()


def common_options(name: str) -> ArgumentParser:
    """The options of every command. Those that Django's commands have are accepted, but left out of the help."""
    parser = ArgumentParser(prog=f"{PROGRAM} {name}", add_help=False)
    folder = "the folder for the database and the secret key" if commands.COMMANDS[name].needs_data_folder else SUPPRESS
    parser.add_argument("--data-dir", type=Path, metavar="FOLDER", help=folder)
    parser.add_argument("--version", action=_PrintVersion, nargs=0, help=SUPPRESS)
    parser.add_argument("-v", "--verbosity", type=int, choices=range(4), help=SUPPRESS)
    for option in ("--settings", "--pythonpath"):
        parser.add_argument(option, help=SUPPRESS)
    for switch in ("--traceback", "--no-color", "--force-color", "--skip-checks"):
        parser.add_argument(switch, action="store_true", help=SUPPRESS)
    return parser


def module_of(name: str) -> ModuleType:
    return import_module(f"{commands.__name__}.{name}")


def parser_of(name: str) -> ArgumentParser:
    """Imports the command's module, so Django has to be set up first if the command needs it."""
    summary = commands.COMMANDS[name].summary
    parser = ArgumentParser(prog=f"{PROGRAM} {name}", description=summary, parents=[common_options(name)])
    if add_arguments := getattr(module_of(name), "add_arguments", None):
        add_arguments(parser)
    return parser
