import importlib
import json
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from rich.console import Console

from ...core import folders

NAMES = ("engine", "depth", "rewind", "classroom", "hall", "history", "screen", "files")


class Command(BaseCommand):
    help = "Runs one benchmark, from a checkout. docs/performance.md says what each measures."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", choices=NAMES)
        parser.add_argument("--json", action="store_true", dest="as_json")

    def handle(self, *args: Any, name: str, as_json: bool, **options: Any) -> None:
        if not folders.IS_CHECKOUT:
            raise CommandError("The benchmarks run from a checkout of the project: ./run bench NAME")
        figures = importlib.import_module(f"benchmarks.{name}").run()
        if as_json:
            self.stdout.write(json.dumps(figures))
        else:
            Console().print_json(data=figures)
