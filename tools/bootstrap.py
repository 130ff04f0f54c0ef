"""What `./run` does. It uses the standard library alone, and all its chatter goes to standard error."""

import fcntl
import os
import platform
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / "bin" / "python"
BUILD_FAILED = re.compile(r"Failed building wheel|finished with status 'error'")
NO_NETWORK = re.compile(r"Retrying \(|Could not fetch URL|from versions: none")


def step(message: str, *command: str | Path, advice: str = "") -> None:
    print(message, file=sys.stderr, flush=True)
    if subprocess.call(command, stdout=sys.stderr, stdin=subprocess.DEVNULL, cwd=ROOT):
        sys.exit(f"That step failed. {advice}")


def why_pip_failed(log: str) -> str:
    system = f"Python {platform.python_version()} on {platform.system()} {platform.machine()}"
    if "No space left on device" in log:
        return "The disk is full. Free some space, then run this again."
    if BUILD_FAILED.search(log) and "Retrying (" not in log:
        named = re.findall(r"Failed building wheel for (\S+)", log) or re.findall(
            r"(?:Collecting|Processing) (\S+)", log
        )
        package = Path(named[-1]).name if named else "A package"
        return (
            f"{package} has no ready-made wheel for {system}, and building it from source failed. "
            "The network is not the cause. Delete .venv and use Python 3.11 to 3.14, "
            "or install the compiler that pip asks for above."
        )
    if (missing := re.search(r"No matching distribution found for (\S+)", log)) and not NO_NETWORK.search(log):
        return f"The package index has no {missing[1]} for {system}. Delete .venv and use Python 3.11 to 3.14."
    return "Check the network, then run this again."


def install(requirements: str, *options: str) -> None:
    """Skipped while the file is the same as at the last install."""
    wanted, receipt = (ROOT / requirements).read_text(), VENV / f"installed-{requirements}"
    if not (receipt.exists() and receipt.read_text() == wanted):
        print(f"Installing {requirements}...", file=sys.stderr, flush=True)
        pip = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--requirement", requirements)
        # pip names the package that it was building only in its log.
        with tempfile.NamedTemporaryFile("r", errors="replace") as log:
            command = [str(PYTHON), *pip, *options, "--log", log.name]
            if subprocess.call(command, stdout=sys.stderr, stdin=subprocess.DEVNULL, cwd=ROOT):
                sys.exit(f"That step failed. {why_pip_failed(log.read())}")
        receipt.write_text(wanted)


def set_up(*, developing: bool) -> None:
    # Two first runs at once take turns.
    with Path(__file__).open() as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (PYTHON.exists() and (VENV / "bin" / "pip").exists()):
            advice = "On Debian and Ubuntu, install the package python3-venv."
            python = getattr(sys, "_base_executable", sys.executable)
            step("Making the virtual environment...", python, "-m", "venv", "--clear", VENV, advice=advice)
        install("requirements.txt")
        if developing:
            install("requirements-dev.txt")
            install("requirements-ritc.txt", "--no-deps")
        if os.environ.get("DATABASE_URL", "").startswith("postgres"):
            install("requirements-postgres.txt")


def main(arguments: list[str]) -> None:
    command = arguments[0] if arguments else "start"
    set_up(developing=command in ("test", "lint", "bench"))
    os.execv(PYTHON, [str(PYTHON), str(ROOT / "manage.py"), *arguments])


if __name__ == "__main__":
    main(sys.argv[1:])
