"""The web process's job processes. Each does one job at a time, starts when it is needed, and ends when it is idle."""

import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from multiprocessing import Pipe
from typing import Any, NamedTuple, TypeVar, cast

from django.conf import settings
from django.db import connection
from django.utils import translation
from django.utils.translation import gettext as _

from ..core import folders
from ..core.problems import ProblemError
from . import progress

log = logging.getLogger(__name__)

T = TypeVar("T")

IDLE_SECONDS = 300
# Waiting this long for a busy process is quicker than starting another, or filling its caches.
SHORT_WAIT_SECONDS = 1
LONGEST_WAIT_SECONDS = 60
LONGEST_JOB_SECONDS = 600


class JobError(ProblemError):
    """A job did not get its turn, ran out of time, or lost its process."""


def _interrupted() -> JobError:
    why = _("The server stopped before it finished this. Try again: a file is never half imported.")
    return JobError("unavailable", why, status=503, retry_after=1)


class Job(NamedTuple):
    function: Callable[..., object]
    arguments: tuple[object, ...]
    language: str | None
    watcher: str


class Raised(NamedTuple):
    """An exception in parts, because pickle would call its class with the wrong arguments."""

    kind: type[Exception]
    arguments: tuple[object, ...]
    attributes: dict[str, Any]

    def rebuilt(self) -> Exception:
        error = self.kind.__new__(self.kind, *self.arguments)
        vars(error).update(self.attributes)
        return error


class JobProcess:
    def __init__(self) -> None:
        self.connection, theirs = Pipe()
        # The child must import this copy of the project, whatever folder the server was started in.
        path = os.pathsep.join([str(folders.ROOT), *sys.path])
        with theirs:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-m", f"{__package__}.process", str(theirs.fileno())],
                stdin=subprocess.PIPE,
                pass_fds=[theirs.fileno()],
                env=os.environ | {"PYTHONPATH": path},
                start_new_session=True,
            )
        self.busy = False
        # The group of its latest job, and all those whose caches it may hold.
        self.group: Hashable = None
        self.groups: set[Hashable] = set()
        self.used_at = time.monotonic()

    def do(self, job: Job, seconds: float) -> object:
        try:
            self.connection.send(job)
            if self.connection.poll(seconds):
                return self.connection.recv()
        except (EOFError, OSError):
            self.end()
            log.error("A job's process ended with status %s", self.process.returncode)
            raise _interrupted() from None
        self.end()
        raise JobError("too_slow", _("This took too long, and was stopped."), status=422)

    def end(self) -> None:
        self.process.kill()
        self.process.communicate()
        self.connection.close()


class Pool:
    def __init__(self) -> None:
        self.processes: list[JobProcess] = []
        self._changed = threading.Condition()
        self._stopped = False

    @contextmanager
    def borrowed(self, group: Hashable) -> Iterator[JobProcess]:
        with self._changed:
            chosen = self._changed.wait_for(lambda: self._best(group), SHORT_WAIT_SECONDS)
            chosen = chosen or self._changed.wait_for(lambda: self._any(group), LONGEST_WAIT_SECONDS)
            if chosen is None:
                why = _("The server is busy with other long tasks. Try again in a moment.")
                raise JobError("busy", why, status=429, retry_after=10)
            chosen.busy, chosen.group = True, group
            chosen.groups |= {group} - {None}
        try:
            yield chosen
        finally:
            with self._changed:
                chosen.busy, chosen.used_at = False, time.monotonic()
                self._changed.notify_all()

    def _best(self, group: Hashable) -> JobProcess | None:
        """A free process that has this group's caches or, if none has them, any free one."""
        if self._must_wait(group):
            return None
        suited = [one for one in self.processes if group in one.groups] or self.processes
        # The oldest that is free, so that the others fall idle and end.
        return next((one for one in suited if not one.busy), None) if suited else self._start()

    def _any(self, group: Hashable) -> JobProcess | None:
        if self._must_wait(group):
            return None
        free = self._best(group) or next((one for one in self.processes if not one.busy), None)
        return free or (self._start() if len(self.processes) < settings.JOB_PROCESSES else None)

    def _must_wait(self, group: Hashable) -> bool:
        if self._stopped:
            raise _interrupted()
        self.processes = [one for one in self.processes if one.busy or one.process.poll() is None]
        return group is not None and any(one.busy and one.group == group for one in self.processes)

    def _start(self) -> JobProcess:
        self.processes.append(started := JobProcess())
        threading.Thread(target=self._end_when_idle, args=[started], daemon=True).start()
        return started

    def _end_when_idle(self, one: JobProcess) -> None:
        while one.process.poll() is None:
            time.sleep(IDLE_SECONDS / 10)
            with self._changed:
                if not one.busy and one.process.poll() is None and time.monotonic() > one.used_at + IDLE_SECONDS:
                    one.end()

    def stop(self) -> None:
        """Frees the threads that wait for jobs, which would keep the web process from ending."""
        with self._changed:
            self._stopped = True
            for one in self.processes:
                one.process.kill()
            self._changed.notify_all()


pool = Pool()


def run(
    function: Callable[..., T], *arguments: object, group: Hashable = None, seconds: float = LONGEST_JOB_SECONDS
) -> T:
    """Calls a module's function in a job process, and waits for its result or its exception. All three are pickled.

    Jobs of one `group` take turns, in the same process if it is free, and so find what earlier ones kept in memory.
    Inside a transaction it just calls the function, since a job would neither see the changes nor get the write lock.
    """
    if not settings.JOB_PROCESSES or connection.in_atomic_block:
        return function(*arguments)
    # Give the database connection back while this thread waits.
    connection.close()
    with pool.borrowed(group) as process:
        result = process.do(Job(function, arguments, translation.get_language(), progress.watcher.get()), seconds)
    if isinstance(result, Raised):
        raise result.rebuilt()
    return cast("T", result)
