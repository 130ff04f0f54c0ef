"""The part of the command line that imports Django: setting it up, and running its own commands."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import django
from django.conf import settings
from django.core.management import BaseCommand, CommandError, ManagementUtility, get_commands
from django.core.management.base import OutputWrapper
from django.db import connections

from .errors import CommandLineError
from .overview import unknown_command
from .parsers import PROGRAM


@contextmanager
def django_running() -> Iterator[None]:
    """Sets Django up for one of our commands, which may then fail with a `CommandError` too."""
    try:
        django.setup()
    except ModuleNotFoundError as error:
        if settings.configured:
            raise
        raise CommandLineError(f"Cannot load the settings {os.environ['DJANGO_SETTINGS_MODULE']}: {error}") from error
    try:
        yield
    except CommandError as error:
        raise CommandLineError(str(error), error.returncode) from error
    finally:
        connections.close_all()


def names() -> list[str]:
    with django_running():
        return list(get_commands())


def execute(arguments: list[str]) -> None:
    _Utility([PROGRAM, *arguments]).execute()


class _Utility(ManagementUtility):
    def fetch_command(self, subcommand: str) -> BaseCommand:
        if subcommand not in get_commands() and not self.settings_exception:
            sys.exit(unknown_command(subcommand, get_commands()))
        command = super().fetch_command(subcommand)
        errors = _PlainErrors(sys.stderr)
        errors.style_func = command.stderr.style_func
        command.stderr = errors
        return command


class _PlainErrors(OutputWrapper):
    """Django puts the name of the exception's class before its message, and has no setting to leave it out."""

    def write(self, msg: str = "", *args: Any, **kwargs: Any) -> None:
        super().write(msg.removeprefix(f"{CommandError.__name__}: "), *args, **kwargs)
