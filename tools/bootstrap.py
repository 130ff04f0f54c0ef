"""What `./run` does. It uses the standard library alone, and all its chatter goes to standard error."""

import fcntl
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / "bin" / "python"


def step(message: str, *command: str | Path, advice: str = "") -> None:
    print(message, file=sys.stderr, flush=True)
    if subprocess.call(command, stdout=sys.stderr, stdin=subprocess.DEVNULL, cwd=ROOT):
        sys.exit(f"That step failed. {advice}")


def install(requirements: str) -> None:
    """Skipped while the file is the same as at the last install."""
    wanted, receipt = (ROOT / requirements).read_text(), VENV / f"installed-{requirements}"
    if not (receipt.exists() and receipt.read_text() == wanted):
        pip = ("-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--requirement", requirements)
        step(f"Installing {requirements}...", PYTHON, *pip, advice="Check the network, then run this again.")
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
        if os.environ.get("DATABASE_URL", "").startswith("postgres"):
            install("requirements-postgres.txt")


def main(arguments: list[str]) -> None:
    command = arguments[0] if arguments else "start"
    set_up(developing=command in ("test", "lint", "bench"))
    if command in ("test", "lint"):
        os.chdir(ROOT)
        os.execv(PYTHON, [str(PYTHON), "-m", "tools.checks", *arguments])
    if command == "translations":
        os.chdir(ROOT)
        os.execv(PYTHON, [str(PYTHON), "-m", "tools.catalogues"])
    os.execv(PYTHON, [str(PYTHON), str(ROOT / "manage.py"), *arguments])


if __name__ == "__main__":
    main(sys.argv[1:])
