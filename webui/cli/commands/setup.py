import subprocess
import sys
from argparse import Namespace

from django.db import Error

from ...core import folders
from ...launch.first_run import ADMIN, prepare_database
from ..errors import CommandLineError


def run(options: Namespace) -> None:
    """Brings the database up to date. A new one gets an admin and the DEMO market."""
    if folders.IS_CHECKOUT and subprocess.call([sys.executable, folders.ROOT / "tools" / "front_end.py"]):
        raise CommandLineError("The front end could not be built.")
    try:
        password = prepare_database()
    except Error as error:
        raise CommandLineError(f"Cannot use the database: {error}") from None
    if password:
        print(f"First run. The admin's login is '{ADMIN}', with this password, which is not shown again:")
        print(f"  Admin password: {password}", flush=True)
