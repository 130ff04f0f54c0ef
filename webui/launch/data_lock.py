"""One start, or one restore, at a time in a data folder."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from django.core.management import CommandError

from ..core import folders


@contextmanager
def sole_use_of_data_folder() -> Iterator[None]:
    """Two starts with a Redis each would both believe that they own every market."""
    if sys.platform == "win32":
        raise CommandError("On Windows, run Exchange Sim in WSL.")
    import fcntl

    with (folders.data_folder() / "start.lock").open("w") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            folder = folders.data_folder()
            raise CommandError(f"Exchange Sim is already running on {folder}. Stop it, or use --data-dir.") from None
        yield
