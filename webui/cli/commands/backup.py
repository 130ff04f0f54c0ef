from argparse import ArgumentParser, Namespace
from pathlib import Path

from ...launch.backups import back_up


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the backup to make; it must not exist yet")


def run(options: Namespace) -> None:
    back_up(options.file)
    print(f"Backed up to {options.file}")
