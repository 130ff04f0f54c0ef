"""A job process: does the jobs that come down its connection, one after another."""

import gc
import os
import sys
import threading
import traceback
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

import django
from django.conf import settings
from django.db import connections
from django.urls import reverse
from django.utils import translation

from . import progress
from .pool import Job, Raised

# About a tenth of a processor that a class also wants. With less, a job could hold SQLite's write lock for long.
NICENESS = 10


def main() -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    django.setup()
    # A job that starts another does it itself.
    settings.JOB_PROCESSES = 0
    reverse("home")
    gc.freeze()
    _lower_priority()
    with suppress(EOFError, ConnectionError), Connection(int(sys.argv[1])) as parent:
        while True:
            parent.send(_outcome(parent.recv()))


def _lower_priority() -> None:
    os.nice(NICENESS)
    # Linux may share the processors among sessions first, and then only the session's niceness counts.
    with suppress(OSError):
        Path("/proc/self/autogroup").write_text(str(NICENESS))


def _outcome(job: Job) -> object:
    progress.watcher.set(job.watcher)
    try:
        with translation.override(job.language):
            return job.function(*job.arguments)
    except Exception as error:
        error.add_note(f"In a job process:\n{traceback.format_exc()}")
        return Raised(type(error), error.args, vars(error))
    finally:
        connections.close_all()


def _end_with_parent() -> None:
    """The parent holds the other end of standard input, which closes however it ends."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


if __name__ == "__main__":
    main()
