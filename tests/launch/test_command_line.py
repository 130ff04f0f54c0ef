import json
import os
import pkgutil
import pty
import re
import subprocess
import sys
import tomllib

import pytest

from tests.launch.command_line import output_of
from tests.stack import ROOT, clean_environment, run
from webui.cli import commands, overview
from webui.cli.errors import CommandLineError
from webui.core import folders

LESSON = ROOT / "exchange_sim" / "lessons" / "02-broker-priority.yaml"
VERSION = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
OURS = "start backup restore play compare simulate exercise replay trade setup worker web test lint translations bench"


@pytest.fixture
def manage(tmp_path):
    def manage(*arguments, python=(), program=("manage.py",), stderr=subprocess.PIPE, **variables):
        return subprocess.run(
            [sys.executable, *python, *program, *map(str, arguments)],
            cwd=ROOT,
            env=clean_environment(EXCHANGE_SIM_DATA=str(tmp_path / "data"), **variables),
            stdout=subprocess.PIPE,
            stderr=stderr,
            text=True,
            check=False,
        )

    return manage


def listed(text):
    return " ".join(re.findall(r"^  (\w+) +[A-Z].*\.$", text, re.MULTILINE))


def test_every_way_in_prints_our_version(manage):
    runs = [run("--version"), manage("version"), manage("play", "--version", program=("-m", "webui"))]

    assert {(done.returncode, done.stdout) for done in runs} == {(0, f"Exchange Sim {VERSION}\n")}


@pytest.mark.parametrize("word", ["--help", "-h", "help"])
def test_the_help_lists_our_commands_with_a_sentence_each_and_none_of_djangos(manage, word):
    done = manage(word)

    assert (done.returncode, listed(done.stdout)) == (0, OURS)
    assert "migrate" not in done.stdout


def test_every_command_module_is_in_the_table():
    assert {module.name for module in pkgutil.iter_modules(commands.__path__)} == set(commands.COMMANDS)


def test_an_installed_copy_does_not_offer_what_needs_a_checkout(monkeypatch):
    monkeypatch.setattr(folders, "IS_CHECKOUT", False)

    assert (
        listed(overview.overview())
        == "start backup restore play compare simulate exercise replay trade setup worker web"
    )
    with pytest.raises(CommandLineError, match=r"runs from a checkout of the project: \./run bench"):
        output_of("bench", "engine")


def test_a_mistyped_command_gets_a_suggestion_and_the_list(manage):
    done = manage("paly")

    assert (done.returncode, done.stdout, listed(done.stderr)) == (1, "", OURS)
    assert done.stderr.startswith("Unknown command: 'paly'. Did you mean play?")


def test_a_commands_help_shows_its_own_options_and_makes_no_data_folder(manage, tmp_path):
    printed = manage("help", "start").stdout

    assert set(re.findall(r"--[\w-]+", printed)) == {
        "--help",
        "--data-dir",
        "--port",
        "--lan",
        "--host",
        "--web-processes",
    }
    assert not (tmp_path / "data").exists()


@pytest.mark.parametrize("name", ["play", "compare", "simulate", "exercise", "replay"])
def test_the_commands_for_files_load_no_django_and_make_no_data_folder(manage, tmp_path, name):
    (tmp_path / "flow.csv").write_text("1,1,10,100,5000,1\n2,4,10,100,5000,1\n")
    arguments = {
        "play": [LESSON],
        "compare": [LESSON, "--rules=tsx", "--rules=alpha"],
        "simulate": ["quiet"],
        "exercise": ["icebergs"],
        "replay": [tmp_path / "flow.csv"],
    }[name]

    done = manage(name, *arguments, python=("-X", "importtime"))

    imported = set(re.findall(r"^import time:.*\| +(\w+)", done.stderr, re.MULTILINE))
    assert (done.returncode, "exchange_sim" in imported) == (0, True)
    assert imported.isdisjoint({"django", "redis", "openpyxl", "stdnum"})
    assert not (tmp_path / "data").exists()


def test_djangos_common_options_are_accepted(manage, tmp_path):
    options = ["-v", 0, "--verbosity=2", "--no-color", "--traceback", "--skip-checks", "--pythonpath", tmp_path]

    done = manage("--data-dir", tmp_path / "other", "play", LESSON, "--json", *options)

    assert json.loads(done.stdout) == json.loads(output_of("play", LESSON, "--json", "--force-color"))


def test_other_settings_are_found_on_the_python_path_and_used(manage, tmp_path):
    (tmp_path / "other.py").write_text("from webui.settings import *\nDATABASES['default']['NAME'] = '/no/such/db'\n")

    done = manage("backup", tmp_path / "copy", "--settings", "other", "--pythonpath", tmp_path)
    missing = manage("play", LESSON, "--settings", "other")

    assert (done.returncode, missing.returncode) == (1, 1)
    assert done.stderr.startswith("Cannot copy the Exchange Sim database /no/such/db")
    assert missing.stderr == "Cannot load the settings other: No module named 'other'\n"


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["play", "missing.yaml"], 2, "missing.yaml: cannot be read"),
        (["play", LESSON, "--no-color", "--force-color"], 1, "The --no-color and --force-color options"),
        (["play", LESSON, "--verbosity", 9], 2, "usage: exchange-sim play"),
        (["--port", 99_999], 1, "A port is a number from 0 to 65535."),
        (["dumpdata", "no_such_app"], 1, "No installed app with label 'no_such_app'."),
        (["play", "missing.yaml", "--traceback"], 1, "Traceback"),
    ],
)
def test_an_error_starts_with_its_message_and_sets_the_exit_status(manage, arguments, status, message):
    done = manage(*arguments)

    assert (done.returncode, done.stderr[: len(message)]) == (status, message)


@pytest.mark.parametrize(("options", "start"), [([], b"\x1b[31;1mmissing"), (["--no-color"], b"missing")])
def test_an_error_is_red_on_a_terminal_unless_colour_is_off(manage, options, start):
    screen, terminal = pty.openpty()
    with os.fdopen(screen, "rb", buffering=0) as shown, os.fdopen(terminal, "wb") as stderr:
        manage("play", "missing.yaml", *options, stderr=stderr, NO_COLOR="", DJANGO_COLORS="")

        assert shown.read(100).startswith(start)


def test_djangos_commands_still_run_in_the_chosen_data_folder(manage, tmp_path):
    code = "from django.conf import settings; print(settings.DATABASES['default']['NAME'], bool(settings.SECRET_KEY))"

    done = manage("shell", "-v", 0, "--data-dir", tmp_path / "chosen", "-c", code)

    assert done.stdout == f"{tmp_path.resolve() / 'chosen' / 'exchange.sqlite3'} True\n"
    assert "--fake-initial" in manage("help", "migrate").stdout
    assert {"migrate", "play"} <= set(manage("help", "--commands").stdout.split())


@pytest.mark.parametrize(
    ("typed", "choices"), [("sta", "start startapp startproject"), ("play --ru", "--rules"), ("migrate --pl", "--plan")]
)
def test_tab_completion_gives_choices_and_starts_nothing(manage, typed, choices):
    position = str(len(typed.split()))

    done = manage(DJANGO_AUTO_COMPLETE="1", COMP_WORDS=f"manage.py {typed}", COMP_CWORD=position)

    assert done.stdout.split() == choices.split()
