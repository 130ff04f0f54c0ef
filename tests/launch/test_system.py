"""What differs from one machine to the next: wheels, open files and the disk's cache."""

import re
import resource
import subprocess
import sys

import pytest
from django.db import connection
from packaging.requirements import Requirement
from packaging.version import Version

from tests.stack import ROOT, Stack
from tools import bootstrap


def pins(platform, machine):
    lines = map(Requirement, (ROOT / "requirements.txt").read_text().splitlines())
    system = {"sys_platform": platform, "platform_machine": machine}
    return {
        pin.name: Version(next(iter(pin.specifier)).version)
        for pin in lines
        if not pin.marker or pin.marker.evaluate(system)
    }


def test_an_intel_mac_gets_the_last_releases_with_wheels_for_it():
    mac, linux = pins("darwin", "x86_64"), pins("linux", "x86_64")

    assert "cbor2" not in mac
    assert mac["autobahn"] < Version("25") <= linux["autobahn"]
    assert mac["cryptography"] < Version("49") <= linux["cryptography"]


def test_a_failed_build_is_not_blamed_on_the_network(tmp_path, monkeypatch):
    package = tmp_path / "rusty"
    package.mkdir()
    (package / "pyproject.toml").write_text('[build-system]\nrequires = []\nbuild-backend = "b"\nbackend-path = ["."]')
    (package / "b.py").write_text("def build_wheel(*_, **__): raise SystemExit('no compiler')")
    (tmp_path / "wanted.txt").write_text("--no-index\n./rusty\n")
    for name, value in {"ROOT": tmp_path, "VENV": tmp_path, "PYTHON": sys.executable}.items():
        monkeypatch.setattr(bootstrap, name, value)

    with pytest.raises(SystemExit, match=r"rusty has no ready-made wheel for Python 3.* building it from source"):
        bootstrap.install("wanted.txt")
    assert not (tmp_path / "installed-wanted.txt").exists()


@pytest.mark.parametrize(
    ("log", "advice"),
    [
        ("Retrying (Retry(total=4))\nNo matching distribution found for a==1", "Check the network"),
        ("(from versions: 2)\nNo matching distribution found for a==1", "has no a==1 for Python"),
        ("[Errno 28] No space left on device", "The disk is full"),
    ],
)
def test_other_failures_of_pip_are_told_apart(log, advice):
    assert advice in bootstrap.why_pip_failed(log)


@pytest.mark.django_db
def test_sqlite_asks_a_mac_to_empty_the_drives_cache():
    with connection.cursor() as cursor:
        assert cursor.execute("PRAGMA fullfsync").fetchone() == (1,)


@pytest.mark.parametrize(
    ("soft", "hard", "raised"), [(256, 1_000, 1_000), (256, 12_000, 10_240), (11_000, 12_000, 11_000)]
)
def test_the_limit_on_open_files_is_raised_as_far_as_needed_and_never_lowered(soft, hard, raised):
    if 0 <= resource.getrlimit(resource.RLIMIT_NOFILE)[1] < hard:
        pytest.skip("this system allows fewer open files")
    program = (
        f"from resource import *; setrlimit(RLIMIT_NOFILE, ({soft}, {hard})); "
        "from webui.launch.open_files import raise_limit; print(raise_limit(), getrlimit(RLIMIT_NOFILE)[0])"
    )

    assert subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True).split() == [str(raised)] * 2


def test_start_warns_once_of_too_few_open_files(tmp_path):
    limited = Stack(tmp_path, ["sh", "-c", 'ulimit -Sn 256; ulimit -Hn 512; exec "$0" "$@"', ROOT / "run"]).start()
    limited.stop()

    assert re.findall(r"only (\d+) open files, which is enough for about (\d+) students", limited.output) == [
        ("512", "112")
    ]
