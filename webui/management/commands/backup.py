from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from ...launch.backups import back_up


class Command(BaseCommand):
    help = "Copies the database to a new file. The exchange may be running."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        back_up(file)
        self.stdout.write(f"Backed up to {file}")
