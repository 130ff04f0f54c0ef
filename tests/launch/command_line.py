"""Runs a command in the test's own process, which is much quicker than starting one."""

import io
from contextlib import redirect_stdout

from webui.cli.dispatch import run_command


def output_of(name, *arguments):
    with redirect_stdout(io.StringIO()) as printed:
        run_command(name, [str(argument) for argument in arguments])
    return printed.getvalue()
