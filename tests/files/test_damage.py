"""Our own sample files, damaged at random: every reader gives a result or a refusal, never another exception.

For a longer search: DAMAGE_SEEDS=20000 ./run test tests/files/test_damage.py
"""

import gzip
import io
import os
import random
import re
import zipfile
from contextlib import suppress

import pytest

from exchange_sim.engine.rules import RULE_SETS
from exchange_sim.files import replays
from exchange_sim.files.errors import FileError
from exchange_sim.files.lessons import budget, parse_lesson
from exchange_sim.files.listings import read_members, read_symbols
from exchange_sim.files.lobster import read_flow
from exchange_sim.files.rosters import read_roster
from exchange_sim.files.scenarios import read_scenario
from exchange_sim.files.sources import read_for_sandbox
from exchange_sim.files.text import decode
from exchange_sim.files.writing import yaml_text
from exchange_sim.teaching.budgets import TooLongError
from exchange_sim.teaching.questions import labels_of
from exchange_sim.teaching.results import result
from tests.files.saving import SAMPLES, order_flow, workbook, zipped
from tests.stack import ROOT

SEEDS = int(os.environ.get("DAMAGE_SEEDS", "200"))
MARKS = [bytes([byte]) for byte in b"\0\t\n\r \"',:;#&*!|>-?[]{}%@\\=.\xa0\x85\xff"]
VALUES = [
    *(b"", b"9" * 17, b"9" * 40, b"9" * 5_000, b"{a: b}", b"&a b"),
    *r"""0 1 -1 0.0001 1e99 1e-99 100000000 NaN sNaN inf ² ٣ 1,000 50% =1/0 null true none DEALER é “a” {0}
    [] {} [[1]] *a "\ud800" "\0" 0001-01-01 9999-12-31 2016-02-30 23:59:59 00:00""".encode().split(),
]
WORD = re.compile(rb"\d[\d:.-]*\d|[\w.]+")


def damaged(data, chance):
    if data.startswith(b"PK") and chance.random() < 0.7:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            files = {name: archive.read(name) for name in archive.namelist()}
        name = chance.choice([*files, *[name for name in files if "sheet" in name] * 4])
        return zipped(files | {name: damaged(files[name], chance)})
    for _ in range(chance.choice([1, 1, 2, 4])):
        data = one_fault(data, chance)
    return data


def one_fault(data, chance):
    place, lines, words = chance.randint(0, len(data)), data.split(b"\n"), list(WORD.finditer(data))
    row = chance.randrange(len(lines))
    match chance.randrange(12):
        case 0:
            return data[:place]
        case 1:
            return data[:place] + data[place + chance.randint(1, 8) :]
        case 2:
            return data[:place] + chance.randbytes(1) + data[place + 1 :]
        case 3:
            return b"\n".join(lines[:row] + lines[row + 1 :])
        case 4:
            return b"\n".join([*lines[:row], chance.choice(lines), *lines[row:]])
        case kind if kind > 5 and words:
            # A changed number usually gets past the parser, and so tries what lies behind it.
            numbers = [word for word in words if word[0][:1].isdigit()]
            word = chance.choice(numbers if kind > 8 and numbers else words)
            new = chance.choice(words)[0] if kind == 6 else chance.choice(VALUES)
            return data[: word.start()] + new + data[word.end() :]
    return data[:place] + chance.choice(MARKS) + data[place:]


def in_the_sandbox(name):
    def read(data):
        document = read_for_sandbox(data, name)
        yaml_text(document)
        with suppress(TooLongError):
            run = read_scenario(document).run(budget=budget())
            result(run.classroom, run.events)
            run.act(len(run.steps) - 1)

    return read


def as_a_lesson(data):
    for step in parse_lesson(decode(data, "lesson"), "lesson").scenario.steps:
        if step.question:
            labels_of(step.question)


def as_order_flow(data):
    flow = read_flow(data, "flow")
    replays.score(flow)
    replays.side_by_side([replays.summarise(flow.recording, RULE_SETS["alpha"])])


def table(text):
    """As CSV, as French Excel saves it, and as a workbook."""
    rows = [[int(cell) if cell.isdigit() else cell for cell in line.split(",")] for line in text.splitlines()]
    return [text.encode(), text.replace(",", ";").replace(".", ",").encode("cp1252"), workbook(*rows)]


LESSONS = [path.read_bytes() for path in sorted((ROOT / "exchange_sim" / "lessons").glob("*.yaml"))]
CASES = [
    case.partition(b"\nexpect:")[0]
    for path in sorted((ROOT / "tests" / "cases").glob("*.yaml"))
    for case in path.read_bytes().split(b"\n---\n")
]
READERS = {
    "lesson": (as_a_lesson, LESSONS),
    "scenario": (in_the_sandbox("case.yaml"), CASES),
    "days": (in_the_sandbox("days.yaml"), [(SAMPLES / "days.yaml").read_bytes()]),
    "order list": (in_the_sandbox("orders.csv"), table((SAMPLES / "orders.csv").read_text("utf-8"))),
    "symbols": (lambda data: read_symbols(data, "file", {}), table((SAMPLES / "symbols.csv").read_text("utf-8"))),
    "members": (lambda data: read_members(data, "file"), table((SAMPLES / "members.csv").read_text("utf-8"))),
    "roster": (
        lambda data: read_roster(data, "file"),
        table("Name,Student ID,Email,Team\nZoé Roy,1001,zoe@example.org,Team 1\nBen Li,1002,ben@example.org,Team 2\n"),
    ),
    "order flow": (
        as_order_flow,
        [order_flow(4), gzip.compress(order_flow(4), mtime=0), (SAMPLES / "lobster.zip").read_bytes()],
    ),
}


@pytest.mark.parametrize("kind", READERS)
def test_a_damaged_file_is_read_or_refused(kind):
    read, samples = READERS[kind]
    refused, crashes = 0, {}
    for seed in range(SEEDS):
        chance = random.Random(seed)
        try:
            read(damaged(chance.choice(samples), chance))
        except FileError:
            refused += 1
        except Exception as error:
            crashes.setdefault(repr(error)[:100], seed)

    assert crashes == {}
    assert 0 < refused < SEEDS
