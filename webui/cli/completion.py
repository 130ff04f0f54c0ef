"""Answers Django's tab completion script for bash, which runs `manage.py` with no arguments."""

import os
import re

from . import django_commands
from .overview import available_commands
from .parsers import parser_of


def complete() -> None:
    words, position = os.environ["COMP_WORDS"].split(), int(os.environ["COMP_CWORD"])
    typed = words[position] if position < len(words) else ""
    if position == 1:
        choices = {"help", *available_commands(), *django_commands.names()}
    elif words[1] in available_commands():
        with django_commands.django_running():
            choices = {"--help", *re.findall(r"--[\w-]+", parser_of(words[1]).format_usage())}
    else:
        django_commands.execute([])
        return
    print(*sorted(choice for choice in choices if choice.startswith(typed)))
