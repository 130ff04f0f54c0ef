import subprocess
import sys
from typing import Any

from django.core.management import BaseCommand, CommandError
from django.db import Error

from ...core import folders
from ...launch.first_run import ADMIN, prepare_database


class Command(BaseCommand):
    help = "Brings the database up to date; a new one gets an admin and the DEMO market. `start` does this by itself."
    requires_system_checks = []

    def handle(self, *args: Any, **options: Any) -> None:
        if folders.IS_CHECKOUT and subprocess.call([sys.executable, folders.ROOT / "tools" / "front_end.py"]):
            raise CommandError("The front end could not be built.")
        try:
            password = prepare_database()
        except Error as error:
            raise CommandError(f"Cannot use the database: {error}") from None
        if password:
            self.stdout.write(
                f"First run. The admin's login is '{ADMIN}', with this password, which is not shown again:"
            )
            self.stdout.write(f"  Admin password: {password}")
            self.stdout.flush()
