from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandParser

from ...launch.backups import restore
from ...launch.data_lock import sole_use_of_data_folder


class Command(BaseCommand):
    help = "Fills an empty database from a backup."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        with sole_use_of_data_folder():
            restore(file)
        self.stdout.write(f"Restored from {file}")
