"""Keeps child processes running until told to stop."""

import ctypes
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

STOP_SECONDS = 10
# A child that dies sooner than this is failing to start, and waits longer each time.
STEADY_SECONDS = 10
LONGEST_WAIT_SECONDS = 10
PR_SET_PDEATHSIG = 1


def _end_with_parent() -> None:
    """On Linux, even `kill -9` of the supervisor leaves no orphans."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGTERM)


@dataclass
class Child:
    name: str
    command: list[str]
    pass_fds: tuple[int, ...] = ()
    process: subprocess.Popen[bytes] | None = field(default=None, init=False)
    started: float = field(default=0, init=False)
    wait: float = field(default=0, init=False)
    due: float = field(default=0, init=False)


class Supervisor:
    def __init__(self, children: list[Child], environment: Mapping[str, str], report: Callable[[str], None]) -> None:
        self.children = children
        self.environment = environment
        self.report = report
        self.stopping = threading.Event()

    def start(self, child: Child) -> None:
        # In a session of its own, so that Ctrl-C reaches only us and the children stop in order.
        child.process = subprocess.Popen(
            child.command,
            env=self.environment,
            pass_fds=child.pass_fds,
            stdin=subprocess.DEVNULL,
            start_new_session=True,
            preexec_fn=_end_with_parent,  # noqa: PLW1509 - the supervisor has one thread
        )
        child.started = time.monotonic()

    def tend(self) -> None:
        now = time.monotonic()
        for child in self.children:
            if child.process and (status := child.process.poll()) is not None:
                steady = now - child.started > STEADY_SECONDS
                child.wait = 0 if steady else min(2 * child.wait + 0.2, LONGEST_WAIT_SECONDS)
                child.process, child.due = None, now + child.wait
                self.report(f"The {child.name} ended with status {status}; starting it again.")
            if child.process is None and now >= child.due:
                self.start(child)

    def stop(self) -> None:
        """Last started, first stopped: the worker takes its snapshots while Redis is still there."""
        for child in reversed(self.children):
            if child.process:
                child.process.terminate()
                try:
                    child.process.wait(STOP_SECONDS)
                except subprocess.TimeoutExpired:
                    child.process.kill()
                    child.process.wait()
