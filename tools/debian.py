"""System packages for the tests, where this user may install them."""

import os
import subprocess
import sys
from pathlib import Path


def install(*packages: str) -> bool:
    """Only as root on Debian itself: Ubuntu's package for Chromium merely points to a snap."""
    release = Path("/etc/os-release")
    if os.geteuid() or not release.exists() or "\nID=debian" not in release.read_text():
        return False
    print(f"Installing {', '.join(packages)}...", file=sys.stderr)
    environment = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
    subprocess.call(["apt-get", "-qq", "update"], env=environment, stdout=subprocess.DEVNULL)
    command = ["apt-get", "-qq", "install", "--yes", "--no-install-recommends", *packages]
    return not subprocess.call(command, env=environment, stdout=subprocess.DEVNULL)


def postgres_folder() -> Path | None:
    """Debian keeps the server's programs off the PATH."""
    return max((program.parent for program in Path("/usr/lib/postgresql").glob("*/bin/initdb")), default=None)
