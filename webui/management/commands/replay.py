import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from rich.console import Console
from rich.progress import track

from exchange_sim.files import lobster
from exchange_sim.files.errors import FileError


class Command(BaseCommand):
    help = "Sends a LOBSTER message file through the engine, and counts the real fills that it finds by itself."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--json", action="store_true", dest="as_json")

    def handle(self, *args: Any, file: Path, as_json: bool, **options: Any) -> None:
        try:
            moves = lobster.plan(lobster.load_messages(file))
        except FileError as error:
            raise CommandError(str(error), returncode=2) from None
        score = lobster.replay(track(moves, "Replaying", console=Console(stderr=True)))
        if as_json:
            self.stdout.write(json.dumps(asdict(score)))
        else:
            share = f" ({score.reproduced / score.executions:.2%})" if score.executions else ""
            self.stdout.write(f"{score.reproduced:,} of {score.executions:,} executions reproduced{share}")
