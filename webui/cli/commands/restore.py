from argparse import ArgumentParser, Namespace
from pathlib import Path

from ...launch.backups import restore
from ...launch.data_lock import sole_use_of_data_folder


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="a file that `backup` made")


def run(options: Namespace) -> None:
    with sole_use_of_data_folder():
        restore(options.file)
    print(f"Restored from {options.file}")
