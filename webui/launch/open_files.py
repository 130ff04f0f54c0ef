"""Every student's connection is an open file, and the usual allowance is 256 on macOS and 1,024 on Linux."""

import resource
from contextlib import suppress

# As many as macOS allows without an administrator.
WANTED = 10_240
# A socket, and the connections that a browser keeps for pages.
FILES_PER_STUDENT = 4
OWN_FILES = 64
HALL = 500


def raise_limit() -> int:
    """As far towards `WANTED` as the system allows, and never down. Child processes inherit the result."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY:
        return WANTED
    wanted = WANTED if hard == resource.RLIM_INFINITY else min(WANTED, hard)
    # macOS has a ceiling of its own below the hard limit that it reports.
    while wanted > soft:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, hard))
            return wanted
        wanted //= 2
    return soft


def warning(limit: int) -> str | None:
    students = max(limit - OWN_FILES, 0) // FILES_PER_STUDENT
    if students >= HALL:
        return None
    return (
        f"Warning: this system allows only {limit} open files, which is enough for about {students} students. "
        f"For a lecture hall, raise the hard limit to {WANTED} (ulimit -Hn as root, or LimitNOFILE for a service)."
    )
