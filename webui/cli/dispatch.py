"""Works out which command was asked for, prepares only what that command needs, and runs it."""

import os
import sys
from argparse import ArgumentParser, Namespace
from contextlib import ExitStack
from pathlib import Path

from ..core import folders
from .commands import COMMANDS
from .errors import CommandLineError, print_error
from .overview import available_commands, overview
from .parsers import PROGRAM, common_options, module_of, parser_of
from .version import version_line

HELP = ("help", "--help", "-h")
VERSION = ("version", "--version")


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "webui.settings"
    if "DJANGO_AUTO_COMPLETE" in os.environ:
        from .completion import complete

        complete()
        return
    arguments = _without_data_dir(sys.argv[1:])
    if not arguments or (arguments[0].startswith("-") and arguments[0] not in HELP + VERSION):
        arguments.insert(0, "start")
    name, *arguments = arguments
    if name in VERSION:
        print(version_line())
    elif name in HELP:
        _help(arguments)
    elif name == "test" and folders.IS_CHECKOUT:
        # The arguments are pytest's, so they are not parsed here.
        module_of(name).run(Namespace(pytest_arguments=arguments))
    elif _is_ours(name):
        _run_or_exit(name, arguments)
    else:
        _prepare_data_folder()
        _pass_to_django([name, *arguments])


def run_command(name: str, arguments: list[str]) -> None:
    """Runs one of our commands in this process. Raises `CommandLineError` if it fails."""
    command = COMMANDS[name]
    if command.needs_checkout and not folders.IS_CHECKOUT:
        raise CommandLineError(f"This command runs from a checkout of the project: ./run {name}")
    # Django's settings depend on these options, so they are read before the command's own.
    common, _ = common_options(name).parse_known_args(arguments)
    if common.no_color and common.force_color:
        raise CommandLineError("The --no-color and --force-color options can't be used together.")
    _use_data_folder(common.data_dir)
    if common.pythonpath:
        sys.path.insert(0, common.pythonpath)
    if common.settings:
        os.environ["DJANGO_SETTINGS_MODULE"] = common.settings
    if command.needs_data_folder and not set(arguments) & {"--help", "-h"}:
        _prepare_data_folder()
    with ExitStack() as stack:
        # Other settings can change any command's output, for example by choosing its language.
        if command.needs_django or common.settings:
            from .django_commands import django_running

            stack.enter_context(django_running())
        module_of(name).run(parser_of(name).parse_args(arguments))


def _is_ours(name: str) -> bool:
    # An installed copy has no tests of ours, so there `test` is Django's command.
    return name in COMMANDS and (name != "test" or folders.IS_CHECKOUT)


def _run_or_exit(name: str, arguments: list[str]) -> None:
    try:
        run_command(name, arguments)
    except CommandLineError as error:
        options, _ = common_options(name).parse_known_args(arguments)
        if options.traceback:
            raise
        print_error(str(error), options)
        sys.exit(error.returncode)


def _help(arguments: list[str]) -> None:
    parser = ArgumentParser(prog=f"{PROGRAM} help", add_help=False, allow_abbrev=False)
    parser.add_argument("name", nargs="?")
    parser.add_argument("--commands", action="store_true")
    for takes_a_value in ("--settings", "--pythonpath", "--verbosity", "-v"):
        parser.add_argument(takes_a_value)
    options, _ = parser.parse_known_args(arguments)
    if options.commands:
        from .django_commands import names

        print(*sorted({*available_commands(), *names()}), sep="\n")
    elif options.name in (None, "help", "version"):
        print(overview())
    elif _is_ours(options.name):
        _run_or_exit(options.name, ["--help"])
    else:
        _pass_to_django(["help", *arguments])


def _pass_to_django(arguments: list[str]) -> None:
    from .django_commands import execute

    execute(arguments)


def _without_data_dir(arguments: list[str]) -> list[str]:
    """Applies and removes `--data-dir`, which may come before the command, and which Django's commands do not know."""
    parser = ArgumentParser(prog=PROGRAM, add_help=False, allow_abbrev=False)
    parser.add_argument("--data-dir", type=Path)
    options, others = parser.parse_known_args(arguments)
    _use_data_folder(options.data_dir)
    return others


def _use_data_folder(folder: Path | None) -> None:
    if folder:
        os.environ[folders.DATA_VARIABLE] = str(folder.expanduser().resolve())


def _prepare_data_folder() -> None:
    try:
        folders.prepare_data_folder()
    except OSError as error:
        sys.exit(f"Cannot use the data folder {folders.data_folder()}: {error.strerror}")
