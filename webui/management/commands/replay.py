import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from rich.console import Console
from rich.progress import track

from exchange_sim.files import lobster_rows, replays
from exchange_sim.files.errors import FileError
from exchange_sim.files.lobster import read_flow
from exchange_sim.files.text import read_start
from exchange_sim.language import say


class Command(BaseCommand):
    help = "Sends a LOBSTER message file through the engine, and counts the real fills that it finds by itself."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--json", action="store_true", dest="as_json")

    def handle(self, *args: Any, file: Path, as_json: bool, **options: Any) -> None:
        try:
            flow = read_flow(read_start(file, lobster_rows.MOST_MEGABYTES), str(file))
        except FileError as error:
            raise CommandError(str(error), returncode=2) from None
        score = replays.score(flow, lambda moves: track(moves, "Replaying", len(moves), console=Console(stderr=True)))
        if as_json:
            self.stdout.write(json.dumps(asdict(score)))
        else:
            share = f" ({score.reproduced / score.executions:.2%})" if score.executions else ""
            self.stdout.write(say("{reproduced} of {executions} executions reproduced", **asdict(score)) + share)
