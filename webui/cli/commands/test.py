from argparse import Namespace

from ..tools import run_tool


def run(options: Namespace) -> None:
    run_tool("checks", "test", *options.pytest_arguments)
